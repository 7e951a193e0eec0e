/* Ranking as one would write it in C. Reads "requests servers runs", then each request's degree and servers.
   Prints the seconds that the runs took, and their mean size. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static int next_number(void) {
    int number;
    if (scanf("%d", &number) != 1) exit(1);
    return number;
}

int main(void) {
    int requests = next_number(), servers = next_number(), runs = next_number();
    int *degree = malloc(requests * sizeof(int)), **row = malloc(requests * sizeof(int *));
    for (int r = 0; r < requests; r++) {
        degree[r] = next_number();
        row[r] = malloc(degree[r] * sizeof(int));
        for (int j = 0; j < degree[r]; j++) row[r][j] = next_number();
    }
    int *rank = malloc(servers * sizeof(int));
    char *matched = malloc(servers);
    long total = 0;
    clock_t start = clock();
    for (int run = 0; run < runs; run++) {
        for (int s = 0; s < servers; s++) {
            int other = rand() % (s + 1);
            rank[s] = rank[other];
            rank[other] = s;
            matched[s] = 0;
        }
        for (int r = 0; r < requests; r++) {
            int best = -1;
            for (int j = 0; j < degree[r]; j++) {
                int s = row[r][j];
                if (!matched[s] && (best < 0 || rank[s] < rank[best])) best = s;
            }
            if (best >= 0) {
                matched[best] = 1;
                total++;
            }
        }
    }
    printf("%f %f\n", (double)(clock() - start) / CLOCKS_PER_SEC, (double)total / runs);
}
