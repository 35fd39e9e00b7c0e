/* The unfished Santos model in plain C, fish by fish: the yardstick for the engines.
 *
 * Usage: baseline L_INF BETA CAPACITY WARM_UP YEARS SEED. Other parameters are those of Anjos (2017).
 * Prints the seconds that YEARS took after the warm-up, and then the means over those years of abundance,
 * biomass (t), k, and length and age at maturity.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BITS = 128, IMMATURE = 255 };

typedef struct {
    uint64_t genotype[2], phenotype[2];
    uint8_t ones, lifespan, age, matured;
} Fish;

typedef struct {
    double length, weight;
    uint64_t maturing; /* a chance, out of 2^64 */
    int brood;
} Stage;

static Stage stages[BITS + 1][BITS];

/* xoshiro256+, by the description of Blackman and Vigna (2021) */
static inline uint64_t draw(uint64_t s[4]) {
    uint64_t result = s[0] + s[3], shifted = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= shifted;
    s[3] = s[3] << 45 | s[3] >> 19;
    return result;
}

static uint64_t threshold(double chance) { return chance >= 1 ? UINT64_MAX : (uint64_t)(chance * 0x1p64); }

static void fill_stages(double l_inf, double beta) {
    for (int ones = 0; ones <= BITS; ones++)
        for (int age = 0; age < BITS; age++) {
            Stage *stage = &stages[ones][age];
            double k = ones / (BITS * beta);
            stage->length = l_inf * (1 - exp(-k * (age + 0.41)));
            stage->weight = 14e-6 * pow(stage->length, 2.945);
            stage->brood = (int)(2 * stage->weight);
            stage->maturing = stage->brood ? threshold(1 / (1 + exp(-0.5 * (stage->length - beta * k * l_inf)))) : 0;
        }
}

static inline Fish newborn(const Fish *parent, uint64_t random) {
    Fish child = *parent;
    int harmed = random >> 57, flipped = random >> 50 & 127;
    child.genotype[harmed >> 6] |= 1ULL << (harmed & 63);
    child.phenotype[flipped >> 6] ^= (random >> 49 & 1) << (flipped & 63);
    child.ones = __builtin_popcountll(child.phenotype[0]) + __builtin_popcountll(child.phenotype[1]);
    child.lifespan = harmed < parent->lifespan ? harmed : parent->lifespan;
    child.age = 0, child.matured = IMMATURE;
    return child;
}

int main(int count, char **arguments) {
    if (count != 7) return 2;
    double beta = atof(arguments[2]), means[5] = {0};
    long capacity = atol(arguments[3]), warm_up = atol(arguments[4]), years = atol(arguments[5]), size = capacity / 10;
    uint64_t state[4] = {strtoull(arguments[6], NULL, 10), 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 1};
    fill_stages(atof(arguments[1]), beta);
    for (int i = 0; i < 32; i++) draw(state);

    Fish *now = malloc(2 * capacity * sizeof(Fish)), *later = malloc(2 * capacity * sizeof(Fish));
    for (long i = 0; i < size; i++) {
        uint64_t first = draw(state), second = draw(state);
        int ones = __builtin_popcountll(first) + __builtin_popcountll(second);
        now[i] = (Fish){{0, 0}, {first, second}, ones, BITS - 1, 0, IMMATURE};
    }

    clock_t began = 0;
    for (long year = -warm_up; year < years; year++) {
        if (year == 0) began = clock();
        uint64_t survival = threshold(1 - (double)size / capacity);
        long kept = 0, ones = 0, adults = 0, matured_age = 0;
        double kg = 0, matured_cm = 0;
        for (long i = 0; i < size; i++) {
            Fish fish = now[i];
            const Stage *stage = &stages[fish.ones][fish.age];
            kg += stage->weight, ones += fish.ones;
            if (fish.matured != IMMATURE)
                adults++, matured_age += fish.matured, matured_cm += stages[fish.ones][fish.matured].length;
            else if (draw(state) < stage->maturing)
                fish.matured = fish.age;
            if (fish.matured != IMMATURE)
                for (int egg = 0; egg < stage->brood; egg++)
                    if (draw(state) < survival) later[kept++] = newborn(&now[i], draw(state));
            if (fish.age < fish.lifespan && draw(state) < survival) fish.age++, later[kept++] = fish;
            if (kept >= capacity) return 1;
        }
        double figures[] = {size, kg / 1000, ones / (size * BITS * beta), matured_cm / adults, (double)matured_age / adults};
        for (int i = 0; year >= 0 && i < 5; i++) means[i] += figures[i] / years;
        Fish *spare = now;
        now = later, later = spare, size = kept;
    }
    printf("%g", (double)(clock() - began) / CLOCKS_PER_SEC);
    for (int i = 0; i < 5; i++) printf(" %.8g", means[i]);
    return puts("") < 0;
}
