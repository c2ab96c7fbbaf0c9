"""The library's failures and warnings."""


class Error(Exception):
    """A command gave no result. A circuit that fails its check is a result, and no error."""


class InputError(Error, ValueError):
    """A file, an array or an option is wrong. The message names the place and the cause."""


class SimulatorError(Error, RuntimeError):
    """ngspice crashed, stalled or stopped early, or the time ran out."""


class HopspiceWarning(UserWarning):
    """What the command would print after "warning:"."""
