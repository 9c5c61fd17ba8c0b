/* The stand-in as an Uno, under a test program. */
#include "tests.h"

#include <ArduinoOTA.h>
#include <EEPROM.h>
#include <HTTPClient.h>
#include <Preferences.h>
#include <SPI.h>
#include <SoftwareSerial.h>
#include <Ticker.h>
#include <WebServer.h>
#include <Wire.h>

enum { CS_PIN = 10, DC_PIN = 9, BUTTON_PIN = 2 };

static const uint8_t light_up[] = {LIGHT_UP};
static void (*on_loop)();
static volatile unsigned count;

void setup()
{
}

void loop()
{
    on_loop();
}

static uint8_t send(int address, uint8_t control, const uint8_t *bytes, size_t length)
{
    Wire.beginTransmission(address);
    Wire.write(control);
    Wire.write(bytes, length);
    return Wire.endTransmission();
}

START_TEST(wire_loses_what_does_not_fit)
{
    uint8_t columns[40];
    memset(columns, 0xFF, sizeof columns);
    connect_display(OLEDEMU_I2C, {});
    ck_assert_uint_eq(send(0x3C, 0x00, light_up, sizeof light_up), 0);
    ck_assert_uint_eq(send(0x3C, 0x40, columns, 31), 0);
    assert_not_warned();
    ck_assert_uint_eq(send(0x3C, 0x40, columns, 40), 0);
    assert_warned("wrote 41 bytes in one transmission, but Wire's buffer holds 32");
    delay(200);
    ck_assert_int_eq(oledemu_pixel(oled, 61, 0), 1);
    ck_assert_int_eq(oledemu_pixel(oled, 62, 0), 0);
    ck_assert_uint_eq(send(0x50, 0x00, light_up, 1), 2);
    ck_assert_uint_eq(Wire.requestFrom(0x50, 1), 0);
    ck_assert_int_eq(Wire.read(), -1);
}

START_TEST(a_refused_byte_that_is_sent_again_is_not_lost)
{
    uint8_t columns[33] = {};
    columns[31] = 0x55;
    connect_display(OLEDEMU_I2C, {});
    send(0x3C, 0x40, columns, 32);
    send(0x3C, 0x40, columns + 31, 2);
    assert_not_warned();
    send(0x3C, 0x40, columns, 32);
    send(0x3C, 0x40, columns + 32, 1);
    assert_warned("wrote 33 bytes");
}

/* 16 MHz / (16 + 2 TWBR), with TWBR as the core works it out and cut to 8 bits. It is rounded up. */
START_TEST(wire_has_the_clock_of_its_divider)
{
    static const uint32_t rates[][2] = {{400000, 400000}, {700000, 727273}, {10000, 250000}, {3400000, 31008}};
    connect_display(OLEDEMU_I2C, {});
    for (const auto &rate : rates) {
        Wire.setClock(rate[0]);
        send(0x3C, 0x00, light_up, sizeof light_up);
        ck_assert_uint_eq(oledemu_clock_hz(oled), rate[1]);
    }
    Wire.begin();
    ck_assert_uint_eq(Wire.getClock(), 100000);
    ck_assert_uint_eq(TWBR, 72);
    TWBR = 12;
    ck_assert_uint_eq(Wire.getClock(), 400000);
}

START_TEST(spi_has_the_clock_of_its_divider)
{
    static const uint32_t rates[][2] = {{40000000, 8000000}, {7999999, 4000000}, {1000000, 1000000}, {1, 125000}};
    oledemu_wiring_t wiring = {};
    wiring.cs = OLEDEMU_ARDUINO_PIN(CS_PIN);
    wiring.dc = OLEDEMU_ARDUINO_PIN(DC_PIN);
    connect_display(OLEDEMU_SPI4, wiring);
    SPI.begin();
    digitalWrite(CS_PIN, LOW);
    digitalWrite(DC_PIN, LOW);
    for (const auto &rate : rates) {
        SPI.beginTransaction(SPISettings(rate[0], MSBFIRST, SPI_MODE0));
        SPI.writeBytes(light_up, sizeof light_up);
        ck_assert_uint_eq(oledemu_clock_hz(oled), rate[1]);
    }
    digitalWrite(DC_PIN, HIGH);
    ck_assert_uint_eq(SPI.transfer16(0x81FF), 0xFFFF);
    delay(200);
    ck_assert_uint_eq(first_column(oled), 0x81);
    assert_no_errors();
}

START_TEST(pins_take_levels_voltages_and_interrupts)
{
    connect_display(OLEDEMU_I2C, {});
    pinMode(BUTTON_PIN, INPUT_PULLUP);
    ck_assert_int_eq(digitalRead(BUTTON_PIN), HIGH);
    ck_assert_int_eq(digitalPinToInterrupt(4), NOT_AN_INTERRUPT);
    attachInterrupt(
        0, [] { count = count + 1; }, FALLING);
    noInterrupts();
    oledemu_set_input(OLEDEMU_ARDUINO_PIN(BUTTON_PIN), false);
    delay(1);
    ck_assert_uint_eq(count, 0);
    interrupts();
    ck_assert_uint_eq(count, 1);
    oledemu_arduino_set_voltage(OLEDEMU_ARDUINO_PIN(A1), 1250);
    ck_assert_int_eq(analogRead(A1), 256);
    ck_assert_int_eq(analogRead(1), 256);
}

START_TEST(an_empty_loop_is_not_repeated_for_the_whole_run)
{
    connect_display(OLEDEMU_I2C, {});
    on_loop = [] {};
    ck_assert(!oledemu_run(oledemu_sketch, 3600 * OLEDEMU_S));
    ck_assert_uint_eq(oledemu_now(oled), 3600 * OLEDEMU_S);
    assert_not_warned();
}

START_TEST(a_loop_that_only_counts_goes_on_counting)
{
    connect_display(OLEDEMU_I2C, {});
    on_loop = [] { count = count + 1; };
    oledemu_run(oledemu_sketch, OLEDEMU_S);
    ck_assert_uint_gt(count, 100000);
}

START_TEST(a_loop_that_only_guards_its_variables_lets_time_pass)
{
    connect_display(OLEDEMU_I2C, {});
    on_loop = [] {
        noInterrupts();
        interrupts();
    };
    oledemu_run(oledemu_sketch, OLEDEMU_S);
    ck_assert_uint_eq(oledemu_now(oled), OLEDEMU_S);
}

START_TEST(a_ticker_wakes_a_loop_that_waits_for_a_flag)
{
    static volatile bool has_ticked;
    static Ticker ticker;
    connect_display(OLEDEMU_I2C, {});
    ticker.attach_ms(100, [] { has_ticked = true; });
    on_loop = [] {
        count = count + has_ticked;
        has_ticked = false;
    };
    oledemu_run(oledemu_sketch, 1050 * OLEDEMU_MS);
    ck_assert_uint_eq(count, 10);
}

START_TEST(what_is_stored_can_be_read_back)
{
    float value = 0;
    connect_display(OLEDEMU_I2C, {});
    ck_assert_uint_eq(EEPROM.read(1023), 0xFF);
    EEPROM.put(8, 1.5F);
    ck_assert_float_eq(EEPROM.get(8, value), 1.5F);

    Preferences settings;
    settings.begin("display");
    settings.putInt("level", -3);
    ck_assert_int_eq(settings.getInt("level", 7), -3);
    settings.begin("other", true);
    ck_assert_uint_eq(settings.putInt("level", 1), 0);
    ck_assert_int_eq(settings.getInt("level", 7), 7);
}

START_TEST(waiting_for_wifi_ends_with_the_run)
{
    connect_display(OLEDEMU_I2C, {});
    ck_assert(!oledemu_run(
        [] {
            WiFi.begin("name", "password");
            while (WiFi.status() != WL_CONNECTED)
                continue;
        },
        OLEDEMU_S));
    assert_text(WiFi.localIP().toString(), "0.0.0.0");
    ck_assert_int_lt(HTTPClient().GET(), 0);
    ck_assert(!WiFiClient().connect("host", 80));
}

SUITE(uno, wire_loses_what_does_not_fit, a_refused_byte_that_is_sent_again_is_not_lost,
      wire_has_the_clock_of_its_divider, spi_has_the_clock_of_its_divider, pins_take_levels_voltages_and_interrupts,
      an_empty_loop_is_not_repeated_for_the_whole_run, a_loop_that_only_counts_goes_on_counting,
      a_loop_that_only_guards_its_variables_lets_time_pass, a_ticker_wakes_a_loop_that_waits_for_a_flag,
      what_is_stored_can_be_read_back, waiting_for_wifi_ends_with_the_run)
