// Stops an example at a status that it does not expect.

#include <stdio.h>
#include <stdlib.h>

#include "npl.h"

static void expect(npl_status status, npl_status wanted) {
  if (status != wanted) {
    fprintf(stderr, "npl gave status %d\n", (int)status);
    exit(EXIT_FAILURE);
  }
}
