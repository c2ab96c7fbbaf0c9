#include "model/energy.h"
#include "support/support.h"

TEST(each_integral_matches_the_midpoint_rule) {
    for (int variant = 0; variant < 6; variant++) {
        const Transfer transfer = {(Shape)(variant / 2), 2.5, variant % 2, NULL};
        const double from = transfer_centre(&transfer), h = (0.9 - from) / 20000;
        double sum = 0;
        for (int k = 0; k < 20000; k++)
            sum += h * transfer_input(&transfer, from + (k + 0.5) * h);
        assert_near(transfer_integral(&transfer, 0.9), sum, 1e-7);
        assert_near(transfer_output(&transfer, transfer_input(&transfer, 0.9)), 0.9, 1e-15);
    }
}

/* dE/dV_i = -C_i du_i/dt is the whole theorem; it fails with the wrong sign on the bias. */
TEST(the_gradient_is_minus_the_current) {
    Fixture fixture;
    Energy energy;
    put_file("w.txt", "0.5 -2\n-2 1\n");
    fixture_load(&fixture, "w.txt", "bias=0.3,-0.7 resistance=2,0.5 capacitance=3,1 u0=0.4,-0.2");
    assert_ok(energy_init(&energy, &fixture.network, &error));
    double v[2], rates[2];
    network_rates(&fixture.network, 1, &(double){0}, fixture.network.start, v, rates);
    for (size_t i = 0; i < 2; i++) {
        v[i] += 1e-6;
        const double above = energy_at(&energy, 0, v);
        v[i] -= 2e-6;
        assert_near((above - energy_at(&energy, 0, v)) / 2e-6, -fixture.network.capacitance[i] * rates[i],
                    1e-7);
        v[i] += 1e-6;
    }
    energy_free(&energy);
    fixture_free(&fixture);
}

TEST(an_overshoot_leaves_the_energy_finite) {
    static const char *const options[] = {"transfer=arctan", "transfer=tanh gain=100", "transfer=clip",
                                          "gain=1e20"};
    for (size_t k = 0; k < COUNT_OF(options); k++) {
        Fixture fixture;
        Energy energy;
        fixture_load(&fixture, "examples/two-neuron.xml", options[k]);
        assert_ok(energy_init(&energy, &fixture.network, &error));
        const EnergyBand band = energy_band(&energy, 0, (double[]){1, -1.2}, 0.01, 2);
        assert_between(band.value, band.low, band.high);
        assert_true(isfinite(band.low) && isfinite(band.high));
        energy_free(&energy);
        fixture_free(&fixture);
    }
}

TEST(the_vectorised_arctan_agrees_with_libm) {
    enum { COUNT = 4001 };
    const Transfer transfer = {SHAPE_ARCTAN, 1.4, false, NULL};
    double u[COUNT], v[COUNT];
    for (int k = 0; k < COUNT; k++)
        u[k] = sinh((k - 2000) * 0.01);
    transfer_outputs(&transfer, COUNT, u, v);
    for (int k = 0; k < COUNT; k++)
        assert_near(v[k], M_2_PI * atan(M_PI_2 * 1.4 * u[k]), 1e-15 * fabs(v[k]));
}

TEST_MAIN(CASE(each_integral_matches_the_midpoint_rule), CASE(the_gradient_is_minus_the_current),
          CASE(an_overshoot_leaves_the_energy_finite), CASE(the_vectorised_arctan_agrees_with_libm))
