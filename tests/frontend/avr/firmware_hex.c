/* Intel HEX files. */
#include "frontend/avr/firmware.h"
#include "tests/suite.h"

#define END ":00000001FF\n"

static firmware_t firmware;
static error_text_t error;

static bool read_hex(const char *text)
{
    return firmware_read(&firmware, scratch_text("game.hex", text), &error);
}

START_TEST(records_go_to_flash_and_eeprom)
{
    ck_assert(read_hex("\xEF\xBB\xBF:020002000c945c\r\n\r\n:020000021000EC\r\n :01000100AA54 \r\n:02000004008179\r\n"
                       ":0100030055A7\r\n:02000004008278\r\n:01000000629D\r\n:0400000300007E007B\r\n" END
                       ":01000000EE11\n" END));
    ck_assert_mem_eq(firmware.flash, "\xEE\xFF\x0C\x94\xFF", 5);
    ck_assert(firmware.flash_bytes == 0x10002 && firmware.flash[0x10001] == 0xAA);
    ck_assert(firmware.eeprom_bytes == 4 && firmware.eeprom[3] == 0x55);
}
END_TEST

START_TEST(damage_is_named_with_its_line)
{
    const char *const cases[][2] = {
        {":020000000C945E\n:020002000C945D\n" END, "game.hex:2: the checksum is 5D, but the record's bytes need 5C"},
        {":020000000C945E\n", "the end record is missing"},
        {":020000000C94\n" END, "game.hex:1: the record should have 7 bytes, but it has 6"},
        {":020000000G945E\n" END, "'0G945E' is not a pair of hex digits"},
        {":020000000C945E\nhello\n" END, "game.hex:2: a record of Intel HEX must begin with a colon"},
        {":020000040010EA\n:020000000C945E\n" END, "game.hex:2: no AVR has memory at address 100000"},
        {":00000007F9\n" END, "no record of type 07"},
        {END, "it has no code"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ck_assert(!read_hex(cases[i][0]));
        assert_contains(error.text, cases[i][1]);
    }
}
END_TEST

SUITE(avr_hex, records_go_to_flash_and_eeprom, damage_is_named_with_its_line)
