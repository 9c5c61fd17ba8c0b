/* Names in the report what the firmware does and we cannot follow: a part of the chip that is not emulated, and an
 * address at which the chip has no RAM. */
#include "frontend/avr/mcu.h"

#include <avr_acomp.h>
#include <avr_eeprom.h>
#include <avr_uart.h>
#include <string.h>

enum { FIRST_REGISTER = 0x20, MCUSR = 0x54, MCUCR = 0x55, UMSEL = 0x40, ACD = 0x80, ACIE = 0x08, ACIC = 0x04 };

#define COMPARATOR "the analog comparator"

void gaps_name(mcu_t *mcu, const char *what)
{
    gaps_t *gaps = &mcu->gaps;
    for (unsigned i = 0; i < gaps->named_count; i++)
        if (strcmp(gaps->named[i].text, what) == 0)
            return;
    if (gaps->named_count == MAX_NAMED_GAPS)
        return;
    gaps->named[gaps->named_count++] = words_of("%s", what);
    error_text_t message;
    fail(&message, "The firmware uses %s, which is not emulated.", what);
    spi_port_catch_up(mcu, false);
    live_report(&mcu->live, RULE_NOT_EMULATED, gaps->named_count, message.text,
                "If the picture depends on it, leave it out of the build that is tested here.");
}

/* An AVR has no memory protection, so the run goes on. Only the first access of each kind is reported. */
void gaps_report_access(mcu_t *mcu, bool is_write, unsigned address)
{
    bool *has_reported = is_write ? &mcu->gaps.has_written_past_ram : &mcu->gaps.has_read_past_ram;
    if (*has_reported)
        return;
    *has_reported = true;
    error_text_t message;
    fail(&message, "The instruction at 0x%X %s address 0x%X, but the RAM of the %s ends at 0x%X.", mcu->avr->pc,
         is_write ? "writes to" : "reads", address, mcu->name, mcu->avr->ramend);
    spi_port_catch_up(mcu, false);
    live_report(
        &mcu->live, is_write ? RULE_WRITE_PAST_RAM : RULE_READ_PAST_RAM, 0, message.text,
        "Check the pointer or the index there. Given the ELF file, avr-addr2line finds the instruction's line.");
}

static void check_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const gap_watch_t *watch = context;
    words_t unnamed;
    if (value & watch->gap.bits) {
        snprintf(unnamed.text, sizeof unnamed.text, "the register at address 0x%02X", address);
        gaps_name(watch->mcu, watch->gap.name ? watch->gap.name : unnamed.text);
    }
    if (watch->write)
        watch->write(avr, address, value, watch->context);
    else
        avr->data[address] = value;
}

static void watch_writes(mcu_t *mcu, gap_t gap)
{
    avr_t *avr = mcu->avr;
    if (!gap.address)
        return;
    gap_watch_t *watch = &mcu->gaps.watches[mcu->gaps.watch_count++];
    *watch =
        (gap_watch_t){mcu, gap, avr->io[AVR_DATA_TO_IO(gap.address)].w.c, avr->io[AVR_DATA_TO_IO(gap.address)].w.param};
    avr->io[AVR_DATA_TO_IO(gap.address)].w.c = check_write;
    avr->io[AVR_DATA_TO_IO(gap.address)].w.param = watch;
}

static uint8_t read_comparator(avr_t *avr, avr_io_addr_t address, void *context)
{
    /* To switch the comparator off, firmware reads this register too, so only a repeated read counts. */
    mcu_t *mcu = context;
    if (!(avr->data[address] & ACD) && ++mcu->gaps.comparator_reads > 2)
        gaps_name(mcu, COMPARATOR);
    return avr->data[address];
}

static void claim(mcu_t *mcu, avr_io_addr_t address)
{
    if (address && !mcu->avr->io[AVR_DATA_TO_IO(address)].w.c)
        mcu->avr->io[AVR_DATA_TO_IO(address)].w.param = mcu;
}

/* These registers have no handler, because they are read where they are needed. */
static void claim_plain_registers(mcu_t *mcu)
{
    const avr_t *avr = mcu->avr;
    const avr_io_addr_t core[] = {R_SPL, R_SPH, R_SREG, MCUSR, MCUCR, avr->rampz, avr->eind, mcu->chip->sleep_register};
    for (size_t i = 0; i < LENGTH(core); i++)
        claim(mcu, core[i]);
    for (const uint16_t *address = mcu->chip->registers->plain; *address; address++)
        claim(mcu, *address);
    const avr_eeprom_t *eeprom = cpu_peripheral(mcu, "eeprom", NULL);
    if (eeprom) {
        claim(mcu, eeprom->r_eearl);
        claim(mcu, eeprom->r_eearl + 1);
        claim(mcu, eeprom->r_eedr);
    }
}

/* A register that nothing has taken or claimed belongs to a part of the chip that neither we nor simavr have. */
void gaps_connect(mcu_t *mcu)
{
    const avr_t *avr = mcu->avr;
    claim_plain_registers(mcu);
    for (const avr_uart_t *uart = NULL; (uart = cpu_peripheral(mcu, "uart", uart));) {
        claim(mcu, uart->ubrrh.reg);
        watch_writes(mcu, (gap_t){uart->r_ucsrc, UMSEL, "a USART in SPI or synchronous mode"});
    }
    const avr_acomp_t *comparator = cpu_peripheral(mcu, "ac", NULL);
    if (comparator) {
        cpu_take_register(mcu, comparator->r_acsr, read_comparator, NULL, mcu);
        watch_writes(mcu, (gap_t){comparator->r_acsr, ACIE | ACIC, COMPARATOR});
    }
    for (const gap_t *gap = mcu->chip->registers->gaps; gap->address; gap++)
        watch_writes(mcu, *gap);
    for (uint16_t address = FIRST_REGISTER; address <= avr->ioend && AVR_DATA_TO_IO(address) < MAX_IOs - 1; address++)
        if (!avr->io[AVR_DATA_TO_IO(address)].w.c && !avr->io[AVR_DATA_TO_IO(address)].w.param)
            watch_writes(mcu, (gap_t){address, UINT8_MAX, NULL});
}
