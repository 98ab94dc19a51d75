/* One step of GSL's Runge-Kutta-Fehlberg stepper, on the pendulum.
 *
 *     cc gsl_rkf45.c -o gsl_rkf45 -lgsl -lgslcblas -lm
 *     clausius certify --exec ./gsl_rkf45 --system pendulum --order 5
 */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdio.h>

struct Pendulum {
  double friction_scale, m, k, T, gamma;
};

static int field(double t, const double x[], double rate[], void* parameters) {
  const struct Pendulum* a = parameters;
  const double damping = a->friction_scale * a->gamma;
  (void)t;
  rate[0] = x[1] / a->m;
  rate[1] = -a->k * sin(x[0]) - damping * x[1];
  rate[2] = damping * x[1] * x[1] / (a->m * a->T);
  return GSL_SUCCESS;
}

int main(void) {
  struct Pendulum a;
  const gsl_odeiv2_system system = {field, NULL, 3, &a};
  gsl_odeiv2_step* stepper = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rkf45, 3);
  double h;
  double x[3];
  double error[3];
  while (scanf("%lf %lf %lf %lf %lf %lf %lf %lf %lf", &h, &a.friction_scale, &x[0], &x[1], &x[2],
               &a.m, &a.k, &a.T, &a.gamma) == 9) {
    gsl_odeiv2_step_reset(stepper);
    if (gsl_odeiv2_step_apply(stepper, 0, h, x, error, NULL, NULL, &system) != GSL_SUCCESS) {
      x[0] = NAN;
    }
    printf("%.17g %.17g %.17g\n", x[0], x[1], x[2]);
    fflush(stdout);
  }
  gsl_odeiv2_step_free(stepper);
  return 0;
}
