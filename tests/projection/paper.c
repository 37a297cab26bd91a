#include "projection/paper.h"

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846
#define PHI0 (3 * PI / 8)

/* Names follow the paper's, with _p for a prime. */
typedef struct fixed {
    double psi0, psi1, h_p, xi_p, psi0_p, psi1_p, psi2_p;
    struct part {
        double c, G, G_p, F, a_p, c_p, b;
    } parts[3];
} fixed;

static const fixed *constants(void) {
    static fixed k;
    static bool ready;
    if (ready)
        return &k;
    k.psi0 = asin(1 / sqrt(2 - pow(cos(PHI0), 2)));
    k.psi1 = PI - 2 * k.psi0;
    const double rho = asin(2 * sin(PHI0) / sqrt(3 - cos(2 * PHI0)));
    const double h = k.h_p = 12 / PI * (k.psi0 + rho - PI / 2);
    k.xi_p =
        atan(PI * pow(h - 3, 2) / (sqrt(3) * (PI * (h * h - 2 * h + 45) - 96 * k.psi0 - 48 * rho)));
    k.psi0_p = atan(sqrt(3) / h);
    k.psi1_p = 7 * PI / 6 - k.psi0_p - k.xi_p;
    k.psi2_p = k.xi_p - PI / 6;
    const double rho_p = atan(h / sqrt(3));
    const double c = acos(cos(PHI0) / sqrt(2)), c_p = sqrt(h * h + 3);
    const double a_p = c_p * sin(PI / 3 - rho_p) / sin(k.xi_p), b = atan(sqrt(2) * tan(PHI0));
    k.parts[0] = (struct part){c, k.psi0, k.psi0_p, rho, h, c_p, PI / 4};
    k.parts[1] = (struct part){c, k.psi1, k.psi1_p, PI / 2 - rho, a_p, c_p, b};
    k.parts[2] = (struct part){PI / 2 - PHI0, k.psi0, k.psi2_p, PI / 4, a_p, 3 - h, PI / 2 - b};
    ready = true;
    return &k;
}

static double sgn(double value) {
    return value < 0 ? -1 : 1;
}

void paper_forward(double lambda, double phi, double *x_m, double *y_m) {
    const fixed *k = constants();
    lambda += lambda < 0 ? 2 * PI : 0;
    const double phi_c = fabs(phi), q = floor(2 / PI * lambda);
    const double offset = lambda - PI / 4 - PI / 2 * q;
    const double theta = fabs(atan2(cos(phi_c) * sin(offset),
                                    sin(PHI0) * cos(phi_c) * cos(offset) - cos(PHI0) * sin(phi_c)));
    const double r = acos(sin(PHI0) * sin(phi_c) + cos(PHI0) * cos(phi_c) * cos(offset));
    const int which = theta <= k->psi0 ? 0 : theta <= k->psi0 + k->psi1 ? 1 : 2;
    const struct part p = k->parts[which];
    const double beta = which == 0 ? k->psi0 - theta : which == 1 ? theta - k->psi0 : PI - theta;

    const double x = acos(cos(r) * cos(p.c) + sin(r) * sin(p.c) * cos(beta));
    const double gamma = asin(sin(beta) * sin(r) / sin(x));
    const double epsilon = acos(sin(p.G) * sin(gamma) * cos(p.c) - cos(p.G) * cos(gamma));
    const double slice = (gamma + p.G + epsilon - PI) / (p.F + p.G - PI / 2);
    const double cos_xy = sqrt(1 - pow(sin(p.G) * sin(p.c) / sin(epsilon), 2));
    const double dice = sqrt((1 - cos(x)) / (1 - cos_xy));

    const double u_p = p.a_p * slice;
    const double xy_p = sqrt(u_p * u_p + p.c_p * p.c_p - 2 * u_p * p.c_p * cos(p.G_p));
    const double cos_gamma_p = sqrt(1 - pow(u_p * sin(p.G_p) / xy_p, 2));
    const double x_p = xy_p * dice, y_p = xy_p - x_p;
    const double r_p = sqrt(x_p * x_p + p.c_p * p.c_p - 2 * x_p * p.c_p * cos_gamma_p);
    const double alpha_p = acos((y_p * y_p - u_p * u_p - r_p * r_p) / (-2 * u_p * r_p));
    const double theta_p =
        which == 0 ? alpha_p : 7 * PI / 6 - k->xi_p + (which == 1 ? -alpha_p : alpha_p);

    const double x_c = sgn(offset) * r_p * sin(theta_p), y_c = k->h_p - r_p * cos(theta_p);
    const double y_h = y_c * sgn(phi) - 3, zeta = PI / 4 + PI / 2 * q;
    const double scale = sqrt(3) / (3 * sqrt(2));
    *x_m = (x_c * cos(zeta) - y_h * sin(zeta) / sqrt(3)) * scale;
    *y_m = (x_c * sin(zeta) + y_h * cos(zeta) / sqrt(3)) * scale;
}

void paper_inverse(double x_m, double y_m, double *lambda, double *phi) {
    const fixed *k = constants();
    const int q = y_m <= 0 ? (x_m >= 0 ? 0 : 3) : (x_m > 0 ? 1 : 2);
    const double zeta = PI / 4 + PI / 2 * q;
    const double x_c = sqrt(6) * (x_m * cos(zeta) + y_m * sin(zeta));
    const double y_c = 3 * sqrt(2) * (y_m * cos(zeta) - x_m * sin(zeta));
    const double y_h = y_c >= -3 ? y_c : -6 - y_c;
    const double r_p = hypot(x_c, k->h_p - 3 - y_h), theta_p = fabs(atan2(x_c, k->h_p - 3 - y_h));
    const int which = theta_p <= k->psi0_p ? 0 : theta_p <= k->psi0_p + k->psi1_p ? 1 : 2;
    const struct part p = k->parts[which];
    const double alpha_p = which == 0 ? theta_p : fabs(PI - k->psi2_p - theta_p);

    const double x_p = sqrt(r_p * r_p + p.c_p * p.c_p - 2 * r_p * p.c_p * cos(p.G_p - alpha_p));
    const double gamma_p = acos((r_p * r_p - x_p * x_p - p.c_p * p.c_p) / (-2 * x_p * p.c_p));
    const double xy_p = x_p + r_p * sin(alpha_p) / sin(PI - p.G_p - gamma_p);
    const double u_p = sqrt(p.c_p * p.c_p + xy_p * xy_p - 2 * p.c_p * xy_p * cos(gamma_p));
    const double excess = (p.a_p - u_p) * (p.F + p.G - PI / 2) / p.a_p;
    const double delta = atan(-sin(excess) / (cos(p.b) - cos(excess))), gamma = p.F - delta;
    const double cos_xy = 1 / sqrt(1 + pow(tan(p.b) / cos(delta), 2));
    const double x = acos(1 - pow(x_p / xy_p, 2) * (1 - cos_xy));

    const double r = acos(cos(x) * cos(p.c) + sin(x) * sin(p.c) * cos(gamma));
    const double beta = asin(sin(x) * sin(gamma) / sin(r));
    const double alpha = which == 0 ? k->psi0 - beta : which == 1 ? beta + k->psi0 : PI - beta;
    const double phi_h = asin(sin(PHI0) * cos(r) - cos(PHI0) * sin(r) * cos(alpha));
    *phi = y_c >= -3 ? phi_h : -phi_h;
    /* The paper prints sgn y_c here, which is a misprint. */
    *lambda =
        zeta + sgn(x_c) * atan(sin(alpha) * sin(r) * cos(PHI0) / (cos(r) - sin(PHI0) * sin(phi_h)));
}
