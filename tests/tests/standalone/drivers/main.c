// Answers cases.txt with the functions of sources.h, which kernels.h lists.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sources.h"

enum { MOST = 8 * 40 * 40, MOST_WORK = 64 * 40 * 40, MISBEHAVED = 8 };

// Every other call works in place. The workspace starts as NaN, and nothing beyond it may change.
#define KERNEL(name, real, parts, arguments, results, workspace, call)                              \
    if (strcmp(wanted, #name) == 0) {                                                               \
        static real a[MOST], apart[MOST], before[MOST], work[MOST_WORK];                            \
        const int each = parts * rows * columns;                                                    \
        real *result = in_place ? a : apart;                                                        \
        for (int i = 0; i < arguments * each; ++i) a[i] = (real)next_number();                      \
        const size_t bytes = sizeof(real) * (size_t)(results * each);                               \
        memcpy(before, result, bytes);                                                              \
        for (size_t i = 0; i < (size_t)workspace + 1; ++i) work[i] = (real)NAN;                     \
        const int status = call;                                                                    \
        if (!isnan(work[workspace]) || (status && memcmp(result, before, bytes))) return MISBEHAVED; \
        if (status == 0) printf("0");                                                               \
        for (int i = 0; status == 0 && i < results * each; ++i) printf(" %.17g", (double)result[i]); \
        return status;                                                                              \
    }

static FILE *cases;

static double next_number(void)
{
    double number;
    if (fscanf(cases, "%lf", &number) != 1) exit(1);
    return number;
}

static int answer(const char *wanted, int rows, int columns, int in_place)
{
#include "kernels.h"
    exit(1);
}

int main(void)
{
    char name[64];
    int rows, columns;
    cases = fopen("cases.txt", "r");
    for (int number = 0; fscanf(cases, "%63s %d %d", name, &rows, &columns) == 3; ++number) {
        const int status = answer(name, rows, columns, number % 2);
        if (status != 0) printf("%d", status);
        printf("\n");
    }
    return 0;
}
