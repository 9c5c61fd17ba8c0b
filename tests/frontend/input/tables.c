/* Tables of volts, the CSV of libsigrok in all its forms, and tables that are not captures. */
#include "tests/frontend/input/wave.h"
#include "tests/frontend/session/command.h"

#include <math.h>
#include <stdlib.h>

static const probe_t i2c_probes[] = {{SCL, NULL}, {SDA, NULL}, {0}};

static char *new_text(const char *header, size_t *length)
{
    static char text[1 << 20];
    *length = (size_t)sprintf(text, "%s", header);
    return text;
}

static wave_t *short_transfer(void)
{
    wave_t *wave = wave_new(SCL | SDA);
    wave_i2c(wave, 0x3C, 3);
    wave_step(wave, 5000, 0, 0);
    return wave;
}

/* A sample every 250 ns, of 0.1 V or 3.2 V with noise. `row` takes a time in that unit and two voltages. */
static const char *as_volts(const wave_t *wave, const char *header, const char *row, double unit_ns, double volt)
{
    size_t length;
    char *text = new_text(header, &length);
    for (ps_t time_ns = 0; time_ns <= wave->now_ns; time_ns += 250) {
        uint32_t levels = wave_sample(wave, i2c_probes, time_ns);
        double noise = (double)(time_ns / 250 * 7 % 11 - 5) * 0.04;
        length += sprintf(text + length, row, (double)time_ns / unit_ns, volt * ((levels & 1 ? 3.2 : 0.1) + noise),
                          volt * ((levels & 2 ? 3.2 : 0.1) - noise));
    }
    return text;
}

START_TEST(each_oscilloscope_gives_the_same_edges)
{
    static const struct {
        const char *header, *row;
        double unit_ns, volt;
    } writers[] = {
        {"Time [s],SCL,SDA\n", "%.9f,%.3f,%.3f\n", 1e9, 1},
        {"X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.0e-03,2.5e-07\n", "%.0f,%.2e,%.2e,\n", 250, 1},
        {"x-axis,1,2\nsecond,Volt,Volt\n", "%+.6E,%+.4E,%+.4E\n", 1e9, 1},
        {"Model,MSO\nSample Interval,2.5e-07\n\nTIME,CH1,CH2\n", "%.6e,%.2f,%.2f\n", 1e9, 1},
        {"Record Length,Analog:700\nSource,CH1,CH2\nSecond,Volt,Volt\n", "%.9f,%.2f,%.2f\n", 1e9, 1},
        {"Time,Channel A,Channel B\n(us),(mV),(mV)\n\n", "%.4f,%.1f,%.1f\n", 1e3, 1000},
        {"#Digilent WaveForms Oscilloscope\n\nTime (s),Channel 1 (V),Channel 2 (V)\n", "%.9f,%.4f,%.4f\n", 1e9, 1},
        {"time\tV(scl)\tV(sda)\n", "%.9e\t%.6e\t%.6e\n", 1e9, 1},
        {"", "%.9f,%.3f,%.3f\n", 1e9, 1},
    };
    const wave_t *wave = short_transfer();
    for (size_t i = 0; i < LENGTH(writers); i++) {
        const recording_t *recording =
            record_text(as_volts(wave, writers[i].header, writers[i].row, writers[i].unit_ns, writers[i].volt));
        assert_wave(recording, wave, SCL | SDA);
        ck_assert_str_eq(recording->format, "analog CSV");
        ck_assert_uint_eq(recording->config.resolution_ps, 250000);
    }
}
END_TEST

START_TEST(noise_on_a_slow_edge_makes_one_edge)
{
    size_t length;
    char *text = new_text("Time [ns],scl,sda\n", &length);
    for (int i = 0; i < 900; i++) {
        double ramp = i < 200   ? 3.3
                      : i < 300 ? 3.3 - 0.033 * (i - 200)
                      : i < 600 ? 0
                      : i < 700 ? 0.033 * (i - 600)
                                : 3.3;
        length += sprintf(text + length, "%d,%.3f,3.300\n", 10 * i, ramp + (i % 3 - 1) * 0.2);
    }
    ck_assert_uint_eq(read_well(text)->edge_count, 3);
}
END_TEST

/* A pull-up charges the bus with a time constant, and takes ln(7/3) of that from 30% to 70%. */
static const char *report_of_pulled_up_bus(double supply, double tau_ns)
{
    const wave_t *wave = short_transfer();
    size_t length;
    char *text = new_text("Time [ns],SCL,SDA\n", &length);
    double volts[2] = {supply, supply};
    for (ps_t time_ns = 0; time_ns <= wave->now_ns; time_ns += 20) {
        for (int i = 0; i < 2; i++)
            volts[i] = wave_sample(wave, i2c_probes, time_ns) >> i & 1
                           ? supply - (supply - volts[i]) * exp(-20 / tau_ns)
                           : 0.05;
        length += sprintf(text + length, "%ld,%.3f,%.3f\n", (long)time_ns, volts[0], volts[1]);
    }
    scratch_text("scope.csv", text);
    return oledemu("", "run scope.csv --panel ssd1306-128x64 --json -").out;
}

static double measured_ns(const char *report, const char *rule)
{
    const char *finding = strstr(report, rule), *value = finding ? strstr(finding, "\"measured_ns\":") : NULL;
    return value ? strtod(strchr(value, ':') + 1, NULL) : 0;
}

START_TEST(slow_edges_and_wrong_levels_are_measured)
{
    ck_assert_double_eq_tol(measured_ns(report_of_pulled_up_bus(3.3, 450), "timing.rise-and-fall"), 450 * log(7.0 / 3),
                            40);
    const char *report = report_of_pulled_up_bus(3.3, 200);
    ck_assert(!strstr(report, "timing.rise-and-fall") && !strstr(report, "bus.logic-level"));
    assert_contains(report_of_pulled_up_bus(5, 200), "SCL goes up to 5");
}
END_TEST

/* At 16 MHz a period is 62.5 ns. `time` gives the first column from the number of the sample. */
static void assert_sigrok(const char *header, long (*time)(long sample), uint64_t rate_hz)
{
    const wave_t *wave = short_transfer();
    size_t length;
    char *text = new_text(header, &length);
    for (long sample = 0; sample * 125 / 2 <= wave->now_ns; sample++) {
        uint32_t levels = wave_sample(wave, i2c_probes, sample * 125 / 2);
        length += time ? sprintf(text + length, "%ld,", time(sample)) : 0;
        length += sprintf(text + length, "%u,%u\n", levels & 1, levels >> 1);
    }
    assert_wave(
        record_file(scratch_text("sigrok.csv", text), &(input_options_t){.resolution_ps = -1, .rate_hz = rate_hz}),
        wave, SCL | SDA);
}

static long time_of_0_5_2(long sample)
{
    return (sample + 1) * 62;
}

static long time_of_later_versions(long sample)
{
    return sample * 125 / 2;
}

#define COMMENTS "; CSV generated by libsigrok 0.5.2\n; Channels (2/8): SCL, SDA\n; Samplerate: 16 MHz\n"

START_TEST(each_form_of_sigrok_csv_gives_the_same_edges)
{
    assert_sigrok(COMMENTS "nanoseconds,logic,logic\n", time_of_0_5_2, 0);
    assert_sigrok(COMMENTS "nanoseconds,logic,logic\n", time_of_later_versions, 0);
    assert_sigrok(COMMENTS, time_of_0_5_2, 0);
    assert_sigrok(COMMENTS, time_of_later_versions, 0);
    assert_sigrok(COMMENTS, NULL, 0);
    assert_sigrok("logic,logic\n", NULL, 16000000);
    assert_sigrok("", NULL, 16000000);
    assert_sigrok("", time_of_0_5_2, 16000000);
    assert_sigrok("", time_of_later_versions, 16000000);
}
END_TEST

START_TEST(the_rate_option_overrides_the_file)
{
    assert_sigrok("; CSV generated by libsigrok 0.5.2\n; Samplerate: 1 Hz\nlogic,logic\n", NULL, 16000000);
    const char *vcd =
        "$comment Acquisition with 2/8 channels at 1 MHz $end $timescale 1 us $end $var wire 1 ! scl $end\n"
        "$var wire 1 \" sda $end $enddefinitions $end #0 1! 1\" #4 0! #8 1! #20\n";
    const recording_t *recording =
        record_file(scratch_text("slow.vcd", vcd), &(input_options_t){.resolution_ps = -1, .rate_hz = 4000000});
    ck_assert_int_eq(recording->end_ps, 5 * PS_US);
    ck_assert_uint_eq(recording->config.resolution_ps, 250000);
}
END_TEST

START_TEST(an_integrated_analyser_is_read_without_its_counters)
{
    const recording_t *recording =
        read_well("Sample in Buffer,Sample in Window,TRIGGER,top/scl[0:0],state[3:0],top/sda\n"
                  "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX\n"
                  "0,0,1,1,0,1\n1,1,0,0,a,1\n2,2,0,1,b,1\n");
    assert_contains(recording->choices, "scl=scl sda=sda");
    ck_assert_uint_eq(recording->edge_count, 3);
}
END_TEST

START_TEST(a_table_is_never_read_as_code)
{
    assert_refused("Index,Delay(ms),Packet\n0,15,start\n1,17,write\n2,200,stop\n",
                   ":1: this table is not in a known format");
    assert_refused("Scan(3)\n\nid\tf(x)\n200\t0xAE\n201\t0xAF\n202\t0xA1\n", "this table is not");
    assert_contains(read_well("// opcode, value\n0xA8, 0x3F,\n0xD3, 0x00,\n0x8D, 0x14,\n0x81, 0x7F,\n")->events, "A8");
}
END_TEST

SUITE(tables, slow_edges_and_wrong_levels_are_measured, each_oscilloscope_gives_the_same_edges,
      noise_on_a_slow_edge_makes_one_edge, each_form_of_sigrok_csv_gives_the_same_edges,
      the_rate_option_overrides_the_file, an_integrated_analyser_is_read_without_its_counters,
      a_table_is_never_read_as_code)
