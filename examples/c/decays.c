/* Passes a spectrum in memory, as a spectrum program would, and prints all decay tables.
 * The numbers are those of examples/nmssm.slha. docs/c-and-fortran.md says how to compile this. */

#include <stdio.h>
#include <stdlib.h>

#include "nmssm_decay.h"

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* DR-bar values at the scale. Only the loop-induced stop decays use the squared soft masses. */
static const struct {
    const char *name;
    double value;
} PARAMETERS[] = {
    {"scale", 2538.33114},  {"g1", 0.364973342},       {"g2", 0.643554221},     {"g3", 1.02088032},
    {"lambda", 0.24},       {"kappa", 0.07},           {"mu", 165.0},           {"tan_beta", 8.95838204},
    {"y_top", 0.838876216}, {"y_bottom", 0.121092605}, {"y_tau", 0.0899856268}, {"v", 239.445713},
    {"a_top", 1700.0},      {"a_bottom", 900.0},       {"a_tau", -600.0},       {"soft_hd", 2.20249273e6},
    {"soft_q1", 6.76e6},    {"soft_q2", 6.76e6},       {"soft_q3", 5.29e6},     {"soft_hu", 1.65453918e5},
    {"soft_d1", 6.0025e6},  {"soft_d2", 6.0025e6},     {"soft_d3", 5.76e6},     {"soft_u3", 4.41e6},
    {"a_muon", 0.0},        {"stop_mixing_scale", 2197.72610},
};

/* Pole masses. Standard Model particles that are left out get their default. */
static const struct {
    int code;
    double value;
} MASSES[] = {
    {6, 173.1},            {15, 1.777},           {23, 91.187},          {24, 80.42},
    {25, 98.4044701},      {35, 120.274767},      {45, 1462.76952},
    {36, 7.49392927},      {46, 1462.54613},      {37, 1463.55521},
    {1000001, 2658.72190}, {2000001, 2512.55182}, {1000002, 2657.63482}, {2000002, 2560.68630},
    {1000003, 2658.72190}, {2000003, 2512.55182}, {1000004, 2657.63482}, {2000004, 2560.68630},
    {1000005, 2343.53464}, {2000005, 2462.75234}, {1000006, 2125.86030}, {2000006, 2354.84706},
    {1000011, 1400.72061}, {2000011, 1250.70754}, {1000012, 1398.64664},
    {1000013, 1400.72061}, {2000013, 1250.70754}, {1000014, 1398.64664},
    {1000015, 1200.72350}, {2000015, 1350.76163}, {1000016, 1348.59647},
    {1000021, 2115.30899}, {1000024, 142.523479}, {1000037, 295.375803}, {1000022, 80.5593521},
    {1000023, 115.021233}, {1000025, 164.287199}, {1000035, -181.65438}, {1000045, 296.077291},
};

/* A row is a mass eigenstate, in the bases of SLHA2. */
static const struct {
    const char *name;
    int rows, columns;
    double entries[25];
} MIXING[] = {
    {"neutralino_mixing", 5, 5, {
         0.451978005,  -0.183230503,   0.354073643, -0.364376525,   0.709932440,
         0.741109031,  -0.0362023342,  0.245752183, -0.0368510142, -0.622651317,
         0.477127312,   0.440310518,  -0.531557890,  0.449846735,   0.305876283,
        -0.0901787627,  0.115617193,   0.679973170,  0.709591841,   0.112322583,
        -0.103395389,   0.870560329,   0.263287709, -0.399986355,  -0.0460934390}},
    {"scalar_mixing", 3, 3, {
        0.0261082212, -0.0187490940,  0.999483283,
        0.111857389,   0.993599973,   0.0157168230,
        0.993381239,  -0.111389252,  -0.0280383526}},
    {"pseudoscalar_mixing", 2, 3, {
        -0.0252026845, -0.00280029828, 0.999678440,
         0.993564141,   0.110396016,   0.0253577794}},
    {"chargino_u", 2, 2, {0.358271296, -0.933617523, 0.933617523, 0.358271296}},
    {"chargino_v", 2, 2, {0.562931244, -0.826503729, 0.826503729, 0.562931244}},
    {"stop_mixing", 2, 2, {-0.239790276, 0.970824713, -0.970824713, -0.239790276}},
    {"sbottom_mixing", 2, 2, {0.999995841, 0.00288409955, -0.00288409955, 0.999995841}},
    {"stau_mixing", 2, 2, {0.00964095982, 0.999953525, -0.999953525, 0.00964095982}},
};

/* If a setter fails, so does the build, so only that needs a check. */
static nmssm_spectrum *build_spectrum(void) {
    nmssm_builder *builder = nmssm_builder_new();
    for (size_t i = 0; i < LENGTH(PARAMETERS); i++)
        nmssm_builder_set(builder, PARAMETERS[i].name, PARAMETERS[i].value);
    for (size_t i = 0; i < LENGTH(MASSES); i++)
        nmssm_builder_set_mass(builder, MASSES[i].code, MASSES[i].value);
    for (size_t i = 0; i < LENGTH(MIXING); i++)
        nmssm_builder_set_matrix(builder, MIXING[i].name, MIXING[i].rows, MIXING[i].columns, MIXING[i].entries, NULL);
    nmssm_spectrum *spectrum = nmssm_builder_build(builder);
    nmssm_builder_free(builder);
    return spectrum;
}

static void print_table(const nmssm_tables *tables, int parent) {
    printf("DECAY %9d %16.8E\n", parent, nmssm_width(tables, parent));
    for (int channel = 0; channel < nmssm_channel_count(tables, parent); channel++) {
        int count;
        const int *daughters = nmssm_channel_daughters(tables, parent, channel, &count);
        printf("%18.8E %4d", nmssm_channel_value(tables, parent, channel, "ratio"), count);
        for (int i = 0; i < count; i++)
            printf(" %9d", daughters[i]);
        printf("\n");
    }
}

int main(void) {
    nmssm_options *options = nmssm_options_new();
    nmssm_options_set(options, "multilim", 0.001);

    nmssm_spectrum *spectrum = build_spectrum();
    nmssm_tables *tables = spectrum ? nmssm_decays(spectrum, options) : NULL;
    nmssm_spectrum_free(spectrum);
    nmssm_options_free(options);
    if (!tables) {
        fprintf(stderr, "%s\n", nmssm_last_error());
        return EXIT_FAILURE;
    }

    for (int i = 0; i < nmssm_note_count(tables); i++)
        printf("# %s\n", nmssm_note(tables, i));
    printf("# BR(neutralino2 -> neutralino1 A1) = %g\n", nmssm_ratio(tables, 1000023, (int[]){1000022, 36}, 2));
    for (int i = 0; i < nmssm_parent_count(tables); i++)
        print_table(tables, nmssm_parent(tables, i));
    nmssm_tables_free(tables);
    return EXIT_SUCCESS;
}
