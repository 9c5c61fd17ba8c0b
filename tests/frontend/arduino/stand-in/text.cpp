/* String, Print and Stream. The expected values are those of the Arduino Language Reference. tests/system/arduino
 * compares many more with the real core. */
#include "tests.h"

class Page : public Print
{
  public:
    String text;

    size_t write(uint8_t letter) override
    {
        return text.concat(char(letter));
    }
};

template <class... Arguments> static String printed(Arguments... arguments)
{
    Page page;
    const size_t count = page.print(arguments...);
    ck_assert_uint_eq(count, page.text.length());
    return page.text;
}

START_TEST(numbers_are_printed)
{
    assert_text(printed(78, BIN), "1001110");
    assert_text(printed(78, OCT), "116");
    assert_text(printed(78, HEX), "4E");
    assert_text(printed(1.23456), "1.23");
    assert_text(printed(1.23456, 0), "1");
    assert_text(printed(1.23456, 4), "1.2346");
    assert_text(printed('N'), "N");
    assert_text(printed(INT64_MIN), "-9223372036854775808");
    assert_text(printed(UINT64_MAX, HEX), "FFFFFFFFFFFFFFFF");
}

START_TEST(a_long_format_is_printed_whole)
{
    Page page;
    ck_assert_uint_eq(page.printf("%500d|", 7), 501);
    ck_assert(page.text.endsWith(" 7|"));
}

START_TEST(a_string_can_take_a_part_of_itself)
{
    String text = "abcdefgh";
    text += text;
    text.concat(text.c_str() + 14);
    assert_text(text, "abcdefghabcdefghgh");
    text.replace("gh", text.substring(0, 3));
    assert_text(text, "abcdefabcabcdefabcabc");
    text = text.c_str() + 18;
    assert_text(text, "abc");
}

START_TEST(a_place_outside_a_string_does_no_harm)
{
    String empty, text = "abc";
    text[9] = 'x';
    text.remove(3);
    empty.trim();
    empty.clear();
    assert_text(text + empty + text.substring(7, 9) + static_cast<const char *>(nullptr), "abc");
    ck_assert_int_eq(text.charAt(3), 0);
    ck_assert_int_eq(empty.lastIndexOf('a'), -1);
}

START_TEST(a_stream_parses_what_is_typed_and_then_waits_for_its_timeout)
{
    connect_display(OLEDEMU_I2C, {});
    oledemu_arduino_type("x=-1,200;y=2.5.1 OK rest\nmore");
    ck_assert_int_eq(Serial.parseInt(SKIP_ALL, ','), -1200);
    ck_assert_float_eq(Serial.parseFloat(), 2.5F);
    ck_assert(Serial.find("OK "));
    assert_text(Serial.readStringUntil('\n'), "rest");
    ck_assert_uint_eq(millis(), 0);
    assert_text(Serial.readString(), "more");
    ck_assert_uint_eq(millis(), 1000);
}

START_TEST(a_table_of_pointers_is_read_whole)
{
    static const char *const names[] PROGMEM = {"first", "second"};
    static const uint16_t numbers[] PROGMEM = {0x1234, 0x5678};
    ck_assert_uint_eq(pgm_read_word(&names[1]), uintptr_t(names[1]));
    ck_assert_uint_eq(pgm_read_word(numbers + 1), 0x5678);
}

SUITE(text, numbers_are_printed, a_long_format_is_printed_whole, a_string_can_take_a_part_of_itself,
      a_place_outside_a_string_does_no_harm, a_stream_parses_what_is_typed_and_then_waits_for_its_timeout,
      a_table_of_pointers_is_read_whole)
