// Answers cases.txt with the functions of sources.h, which kernels.h lists.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sources.h"

enum { MOST = 40 * 40, MOST_BUFFERS = 16, MISBEHAVED = 8 };

// Every other call works in place. The workspace starts as NaN, and nothing beyond it may change.
#define KERNEL(name, real, workspace, call)                                                  \
    if (strcmp(wanted, #name) == 0) {                                                        \
        static real a[MOST], apart[MOST], before[MOST], work[MOST_BUFFERS * MOST + 1];       \
        real *result = in_place ? a : apart;                                                 \
        for (int i = 0; i < rows * columns; ++i) apart[i] = before[i] = a[i] = (real)entries[i]; \
        for (size_t i = 0; i < (size_t)workspace + 1; ++i) work[i] = (real)NAN;              \
        const int status = call;                                                             \
        const size_t bytes = sizeof(real) * (size_t)(rows * columns);                        \
        if (!isnan(work[workspace]) || (status && memcmp(result, before, bytes))) return MISBEHAVED; \
        for (int i = 0; i < rows * columns; ++i) entries[i] = (double)result[i];             \
        return status;                                                                       \
    }

static int answer(const char *wanted, int rows, int columns, double *entries, int in_place)
{
#include "kernels.h"
    exit(1);
}

int main(void)
{
    FILE *cases = fopen("cases.txt", "r");
    char name[64];
    int rows, columns;
    for (int number = 0; fscanf(cases, "%63s %d %d", name, &rows, &columns) == 3; ++number) {
        static double entries[MOST];
        for (int i = 0; i < rows * columns; ++i)
            if (fscanf(cases, "%lf", &entries[i]) != 1) return 1;
        const int status = answer(name, rows, columns, entries, number % 2);
        printf("%d", status);
        for (int i = 0; status == 0 && i < rows * columns; ++i) printf(" %.17g", entries[i]);
        printf("\n");
    }
    return 0;
}
