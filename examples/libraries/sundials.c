/* The default method of SUNDIALS's ERKStep, with fixed steps. It serves runs.

     clausius export ../systems/kepler.toml --language c >kepler.h
     cc sundials.c -I. -lsundials_arkode -lsundials_nvecserial -lm -o sundials
     clausius certify --exec ./sundials --runs --system ../systems/kepler.toml --order 4 --only
   order */
#include <arkode/arkode_erkstep.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>

#include "kepler.h"

static int field(double t, N_Vector x, N_Vector rate, void* parameters) {
  (void)t;
  kepler_field(NV_DATA_S(x), parameters, 1, NV_DATA_S(rate));
  return 0;
}

int main(void) {
  SUNContext context = NULL;
  SUNContext_Create(NULL, &context);
  double x[kepler_dimension];
  N_Vector state = N_VMake_Serial(kepler_dimension, x, context);
  int n = 0;
  double h = 0;
  double mu = 0;
  while (scanf("%d %lf %*f %lf %lf %lf %lf %lf", &n, &h, x, x + 1, x + 2, x + 3, &mu) == 7) {
    void* stepper = ERKStepCreate(field, 0, state, context);
    ERKStepSetUserData(stepper, &mu);
    int status = ERKStepSetFixedStep(stepper, h);
    double t = 0;
    for (int k = 0; k < n && status >= 0; ++k)
      status = ERKStepEvolve(stepper, 2 * n * h, state, &t, ARK_ONE_STEP);
    ERKStepFree(&stepper);
    if (status < 0) {
      puts("declined");
    } else {
      printf("%.17g %.17g %.17g %.17g\n", x[0], x[1], x[2], x[3]);
    }
    fflush(stdout);
  }
  N_VDestroy(state);
  return SUNContext_Free(&context);
}
