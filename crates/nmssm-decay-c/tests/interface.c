/* The C interface as a caller meets it: refusals, the MSSM in memory, and threads. Run from the
 * repository's root. */

#include <assert.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "nmssm_decay.h"

enum { GLUINO = 1000021, NEUTRALINO_1 = 1000022, NEUTRALINO_2 = 1000023, STOP_1 = 1000006, THREADS = 4 };

static int says(const char *words) {
    if (!strstr(nmssm_last_error(), words))
        fprintf(stderr, "expected \"%s\" in \"%s\"\n", words, nmssm_last_error());
    return strstr(nmssm_last_error(), words) != NULL;
}

/* No mixing but the higgsinos', and `phase` on the bino's row. `skipped` is not set. */
static nmssm_builder *mssm(double bino_mass, const double phase[2], const char *skipped) {
    const struct { const char *name; double value; } numbers[] = {
        {"scale", 1000}, {"g1", 0.36}, {"g2", 0.64}, {"g3", 1.05}, {"tan_beta", 10}, {"v", 243}, {"mu", 600},
        {"y_top", 0.85}, {"y_bottom", 0.13}, {"y_tau", 0.1}, {"a_top", 0}, {"a_bottom", 0}, {"a_tau", 0}};
    const struct { int code; double value; } masses[] = {
        {25, 125}, {35, 900}, {36, 900}, {37, 904}, {GLUINO, 1500}, {NEUTRALINO_1, bino_mass}, {NEUTRALINO_2, 400},
        {1000025, -600}, {1000035, 610}, {1000024, 401}, {1000037, 612}};
    const char *unmixed[] = {"chargino_u", "chargino_v", "stop_mixing", "sbottom_mixing", "stau_mixing"};
    const double h = sqrt(0.5), sine = 10 / sqrt(101), cosine = 1 / sqrt(101);
    const double real[16] = {phase[0], 0, 0, 0, 0, 1, 0, 0, 0, 0, h, h, 0, 0, h, -h}, imag[16] = {phase[1]};

    nmssm_builder *builder = nmssm_builder_new();
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (strcmp(numbers[i].name, skipped))
            assert(nmssm_builder_set(builder, numbers[i].name, numbers[i].value) == 0);
    for (size_t i = 0; i < sizeof masses / sizeof *masses; i++)
        nmssm_builder_set_mass(builder, masses[i].code, masses[i].value);
    for (int fermion = 1; fermion <= 16; fermion += fermion == 6 ? 5 : 1) {
        nmssm_builder_set_mass(builder, 1000000 + fermion, 1000);
        if (fermion <= 6 || fermion % 2)
            nmssm_builder_set_mass(builder, 2000000 + fermion, 1100);
    }
    for (int i = 0; i < 5; i++)
        nmssm_builder_set_matrix(builder, unmixed[i], 2, 2, (double[]){1, 0, 0, 1}, NULL);
    nmssm_builder_set_matrix(builder, "neutralino_mixing", 4, 4, real, imag);
    nmssm_builder_set_matrix(builder, "scalar_mixing", 2, 2, (double[]){cosine, sine, sine, -cosine}, NULL);
    nmssm_builder_set_matrix(builder, "pseudoscalar_mixing", 1, 2, (double[]){sine, cosine}, NULL);
    return builder;
}

static nmssm_builder *plain_mssm(void) { return mssm(200, (double[]){1, 0}, ""); }

/* Frees the builder. */
static nmssm_tables *compute(nmssm_builder *builder) {
    nmssm_spectrum *spectrum = nmssm_builder_build(builder);
    nmssm_tables *tables = spectrum ? nmssm_decays(spectrum, NULL) : NULL;
    nmssm_spectrum_free(spectrum);
    nmssm_builder_free(builder);
    return tables;
}

static void an_mssm_spectrum_in_memory_gives_the_textbook_width(void) {
    /* The electron's Yukawa coupling follows the tau's, and the formula has none. */
    nmssm_builder *builder = plain_mssm();
    assert(nmssm_builder_set(builder, "y_tau", 0) == 0);
    nmssm_tables *tables = compute(builder);
    assert(nmssm_parent_count(tables) == 28);
    /* The right selectron decays to the bino alone, with g'^2 m (1 - M1^2/m^2)^2 / (8 pi). */
    double expected = 0.36 * 0.36 * 1100 * pow(1 - pow(200.0 / 1100, 2), 2) / (8 * acos(-1));
    assert(fabs(nmssm_width(tables, 2000011) / expected - 1) < 1e-9);
    assert(fabs(nmssm_ratio(tables, 2000011, (int[]){11, NEUTRALINO_1}, 2) - 1) < 1e-9);
    assert(nmssm_ratio(tables, 2000011, (int[]){13, NEUTRALINO_1}, 2) == 0);
    assert(fabs(nmssm_lifetime(tables, 2000011) * expected / 6.582119569e-25 - 1) < 1e-9);
    assert(nmssm_width(tables, NEUTRALINO_1) == 0 && isinf(nmssm_lifetime(tables, NEUTRALINO_1)));
    char *whole = nmssm_text(tables, "slha"), *decays = nmssm_text(tables, "decays-only");
    assert(strstr(whole, "BLOCK DCINFO") && !strcmp(whole, decays));
    nmssm_text_free(whole);
    nmssm_text_free(decays);
    nmssm_tables_free(tables);
}

static void an_imaginary_row_is_a_negative_mass(void) {
    nmssm_tables *positive = compute(plain_mssm()), *negative = compute(mssm(-200, (double[]){1, 0}, ""));
    nmssm_tables *imaginary = compute(mssm(200, (double[]){0, 1}, ""));
    double width = nmssm_width(negative, NEUTRALINO_2);
    assert(fabs(nmssm_width(imaginary, NEUTRALINO_2) / width - 1) < 1e-12);
    assert(fabs(nmssm_width(positive, NEUTRALINO_2) / width - 1) > 0.1);
    nmssm_tables_free(positive);
    nmssm_tables_free(negative);
    nmssm_tables_free(imaginary);
}

#define REFUSED(status, call, words)                \
    do {                                            \
        nmssm_builder *builder = plain_mssm();      \
        assert(call == status);                     \
        nmssm_builder_set(builder, "v", 243);       \
        assert(!compute(builder) && says(words));   \
    } while (0)

static void a_builder_takes_broken_r_parity_flavour_and_cp(void) {
    const double h = sqrt(0.5), sine = 10 / sqrt(101), cosine = 1 / sqrt(101);
    const double higgs[3][4] = {{cosine, sine, 0, 0},
                                {h * sine, -h * cosine, h * sine, h * cosine},
                                {h * sine, -h * cosine, -h * sine, -h * cosine}};
    /* The two right-handed light sleptons mix with a cosine of 0.8. */
    double sleptons[6][6] = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 0.8, 0.6}, {0, 0, 0, -0.6, 0.8}, {0, 0, 0, 0, 0, 1}};
    nmssm_builder *builder = plain_mssm();
    nmssm_builder_set_complex(builder, "lle_121", 0, 0.01);
    nmssm_builder_set_matrix(builder, "slepton_mixing", 6, 6, (double *)sleptons, NULL);
    nmssm_builder_set_matrix(builder, "neutral_mixing", 3, 4, (const double *)higgs, NULL);
    nmssm_tables *tables = compute(builder);
    double width = nmssm_width(tables, 2000011);
    double to_e = nmssm_ratio(tables, 2000011, (int[]){11, NEUTRALINO_1}, 2);
    assert(fabs(nmssm_ratio(tables, 2000011, (int[]){13, NEUTRALINO_1}, 2) / to_e - 0.36 / 0.64) < 1e-6);
    double expected = 0.64 * 0.01 * 0.01 * 1100 / (16 * acos(-1));
    assert(fabs(width * nmssm_ratio(tables, 2000011, (int[]){11, 14}, 2) / expected - 1) < 1e-6);
    assert(nmssm_width(tables, NEUTRALINO_1) > 0);
    nmssm_tables_free(tables);
}

static void a_builder_names_what_is_wrong(void) {
    const double ones[9] = {1, 1, 1, 1}, unit[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    REFUSED(-1, nmssm_builder_set(builder, "tanbeta", 5), "unknown parameter \"tanbeta\"");
    REFUSED(-1, nmssm_builder_set(builder, NULL, 5), "`name` is NULL");
    REFUSED(-1, nmssm_builder_set(builder, "stop_mixing", 5), "is a matrix");
    REFUSED(-1, nmssm_builder_set_complex(builder, "g3", 1, 1), "g3 must be real");
    REFUSED(-1, nmssm_builder_set_mass(builder, 100021, 1), "no particle has the code 100021");
    REFUSED(-1, nmssm_builder_set_matrix(builder, "stop_mixing", -2, -2, ones, NULL), "must be 2x2");
    REFUSED(-1, nmssm_builder_set_matrix(builder, "stop_mixing", 2, 2, NULL, NULL), "`real` is NULL");
    REFUSED(0, nmssm_builder_set_matrix(builder, "stop_mixing", 2, 2, ones, NULL), "not unitary");
    REFUSED(0, nmssm_builder_set_matrix(builder, "scalar_mixing", 3, 3, unit, NULL), "size of the NMSSM");
    REFUSED(0, nmssm_builder_set_mass(builder, 1000045, 800), "lambda is not set");
    REFUSED(0, nmssm_builder_set_mass(builder, GLUINO, NAN), "1000021");
    assert(!compute(mssm(200, (double[]){1, 0}, "a_top")) && says("a_top is not set"));
}

static void other_calls_name_what_is_wrong(const nmssm_spectrum *spectrum) {
    assert(!nmssm_spectrum_read("examples/absent.slha") && says("examples/absent.slha: "));
    assert(!nmssm_spectrum_parse("BLOCK MASS\n 1000021 x\n") && says("block MASS"));
    assert(!nmssm_decays(NULL, NULL) && says("`spectrum` is NULL"));
    assert(isnan(nmssm_spectrum_mass(spectrum, 7)) && nmssm_spectrum_code(spectrum, "stop3") == 0 && says("stop3"));

    nmssm_options *options = nmssm_options_new();
    assert(nmssm_options_set(options, "tolerance", -1) == -1 && says("tolerance is -1"));
    assert(nmssm_options_set(options, "qcd", 2) == -1 && says("0 or 1"));
    assert(nmssm_options_choose(options, "mediators", "light") == -1 && says("heavy, off-shell"));
    assert(!nmssm_decays(spectrum, options) && says("tolerance is -1"));
    nmssm_options_free(options);

    nmssm_tables *tables = nmssm_decays(spectrum, NULL);
    int count = 9;
    assert(isnan(nmssm_width(tables, 6)) && says("code 6") && isnan(nmssm_width(NULL, GLUINO)));
    assert(!nmssm_channel_daughters(tables, GLUINO, -1, &count) && count == 0 && says("index -1"));
    assert(isnan(nmssm_channel_value(tables, GLUINO, 0, "br")) && says("ratio"));
    assert(isnan(nmssm_ratio(tables, GLUINO, (int[]){7, 21}, 2)) && says("code 7"));
    assert(isnan(nmssm_ratio(tables, GLUINO, (int[]){21}, -1)) && says("negative"));
    assert(!nmssm_note(tables, nmssm_note_count(tables)) && !nmssm_text(tables, "xml") && says("json"));
    nmssm_tables_free(tables);
    nmssm_tables_free(NULL);
}

struct job {
    const nmssm_spectrum *spectrum;
    int code;
    char *json;
};

static void *work(void *argument) {
    struct job *job = argument;
    char words[32];
    snprintf(words, sizeof words, "code %d", job->code);
    assert(isnan(nmssm_spectrum_mass(job->spectrum, job->code)));
    nmssm_tables *tables = nmssm_decays(job->spectrum, NULL);
    job->json = nmssm_text(tables, "json");
    nmssm_tables_free(tables);
    assert(says(words));
    return NULL;
}

static void threads_share_a_spectrum_but_not_their_errors(const nmssm_spectrum *spectrum) {
    struct job alone = {spectrum, 900, NULL}, jobs[THREADS];
    pthread_t threads[THREADS];
    work(&alone);
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = (struct job){spectrum, 901 + i, NULL};
        assert(pthread_create(&threads[i], NULL, work, &jobs[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        assert(pthread_join(threads[i], NULL) == 0 && !strcmp(jobs[i].json, alone.json));
        nmssm_text_free(jobs[i].json);
    }
    assert(says("code 900"));
    nmssm_text_free(alone.json);
}

int main(void) {
    nmssm_spectrum *spectrum = nmssm_spectrum_read("examples/nmssm.slha");
    assert(nmssm_spectrum_mass(spectrum, GLUINO) == 2115.30899 && nmssm_spectrum_code(spectrum, "stop1") == STOP_1);
    an_mssm_spectrum_in_memory_gives_the_textbook_width();
    an_imaginary_row_is_a_negative_mass();
    a_builder_takes_broken_r_parity_flavour_and_cp();
    a_builder_names_what_is_wrong();
    other_calls_name_what_is_wrong(spectrum);
    threads_share_a_spectrum_but_not_their_errors(spectrum);
    nmssm_spectrum_free(spectrum);
    return 0;
}
