"""An installed package gives the two-neuron verdict, and the trajectory that SciPy finds."""
import hopspice
import numpy as np
from scipy.integrate import solve_ivp

result = hopspice.check([[0, 1], [1, 0]], v0=[0.2, -0.5])


def g(u):
    return 2 / np.pi * np.arctan(np.pi * 1.4 * u / 2)


start = 2 / (np.pi * 1.4) * np.tan(np.pi * np.array([0.2, -0.5]) / 2)
exact = solve_ivp(lambda t, u: g(u)[::-1] - u, (0, result.t[-1]),
                  start,
                  t_eval=result.t,
                  rtol=1e-10,
                  atol=1e-12)
apart = np.abs(result.circuit_outputs - g(exact.y.T)).max()
print(f"{hopspice.__file__}: {result.verdict}, {apart:.1e} from SciPy")
assert result.verdict == "pass" and apart < 2e-4 and len(result.t) > 50
