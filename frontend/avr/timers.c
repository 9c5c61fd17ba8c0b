/* The timers' registers and interrupts. A counter catches up when the firmware looks at it or changes it, and it is
 * followed closely only while one of its interrupts is enabled. */
#include "frontend/avr/mcu.h"

enum { COUNT_REGISTER = COUNTER_VALUES };
enum { TCNT4 = 0xBE, TC4H, OCR4A = 0xCF, OCR4B, OCR4C, OCR4D, DT4 = 0xD4, TIFR4 = 0x39, TIMSK4 = 0x72 };
enum { PLLE = 0x02, PLOCK = 0x01, PLL_AT_48_MHZ = 0x04 };

/* Gives count * to_hz / from_hz with no overflow. */
static uint64_t convert(uint64_t count, uint64_t from_hz, uint64_t to_hz, bool rounds_up)
{
    if (from_hz == to_hz)
        return count;
    return count / from_hz * to_hz + (count % from_hz * to_hz + (rounds_up ? from_hz - 1 : 0)) / from_hz;
}

/* The prescaler runs freely from power-on. */
static uint64_t clocks_so_far(const timer_unit_t *timer)
{
    const avr_t *avr = timer->mcu->avr;
    return convert(avr->cycle, avr->frequency, timer->source_hz, false) >> timer->prescaler_log2;
}

static void catch_up(timer_unit_t *timer)
{
    if (!timer->source_hz)
        return;
    uint64_t clocks = clocks_so_far(timer);
    unsigned flags = counter_advance(&timer->counter, clocks - timer->clocks);
    timer->clocks = clocks;
    for (unsigned i = 0; flags && i < COUNTER_FLAGS; i++)
        if (flags >> i & 1 && timer->vectors[i])
            interrupt_request(timer->mcu, timer->vectors[i], true);
}

static avr_cycle_count_t next_event_cycle(const timer_unit_t *timer)
{
    uint64_t clocks = timer->clocks + counter_clocks_to_event(&timer->counter);
    return convert(clocks << timer->prescaler_log2, timer->source_hz, timer->mcu->avr->frequency, true);
}

static avr_cycle_count_t reach_event(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr, (void)when;
    catch_up(context);
    return next_event_cycle(context);
}

static void schedule(timer_unit_t *timer)
{
    avr_t *avr = timer->mcu->avr;
    bool can_interrupt = false;
    for (unsigned i = 0; i < COUNTER_FLAGS; i++)
        can_interrupt |= timer->vectors[i] && avr_regbit_get(avr, timer->vectors[i]->enable);
    if (can_interrupt && timer->source_hz)
        avr_cycle_timer_register(avr, next_event_cycle(timer) - avr->cycle, reach_event, timer);
    else
        avr_cycle_timer_cancel(avr, reach_event, timer);
}

static void catch_all_up(mcu_t *mcu)
{
    for (unsigned i = 0; i < mcu->timers.count; i++)
        catch_up(&mcu->timers.units[i]);
}

void timers_update(mcu_t *mcu)
{
    for (timer_unit_t *timer = mcu->timers.units; timer < mcu->timers.units + mcu->timers.count; timer++) {
        catch_up(timer);
        timer->read_settings(timer);
        timer->clocks = clocks_so_far(timer);
        schedule(timer);
    }
}

/* Timers share some of their control, enable and flag registers, so these handlers serve them all. */
static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    catch_all_up(context);
    interrupts_write_enables(avr, address, value, context);
    timers_update(context);
}

/* The PLL locks at once. */
static void write_pll_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    write_control(avr, address, (uint8_t)((value & ~PLOCK) | (value & PLLE ? PLOCK : 0)), context);
}

static uint8_t read_flags(avr_t *avr, avr_io_addr_t address, void *context)
{
    catch_all_up(context);
    return avr->data[address];
}

static void write_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    catch_all_up(context);
    interrupts_write_flags(avr, address, value, context);
}

static unsigned register_at(const timer_unit_t *timer, unsigned low_address)
{
    unsigned which = 0;
    while (which < COUNT_REGISTER && timer->low_registers[which] != low_address)
        which++;
    return which;
}

/* A wide register goes through one temporary high byte. The 16-bit timers' compare registers are read without it. */
static bool is_read_directly(const timer_unit_t *timer, unsigned which)
{
    return timer->io && which < CAPTURE;
}

static uint8_t read_low(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr;
    timer_unit_t *timer = context;
    unsigned which = register_at(timer, address);
    catch_up(timer);
    uint16_t value = which == COUNT_REGISTER ? timer->counter.count : timer->counter.written[which];
    if (!is_read_directly(timer, which))
        timer->high_byte = (uint8_t)(value >> 8);
    return (uint8_t)value;
}

static uint8_t read_high(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr;
    const timer_unit_t *timer = context;
    unsigned which = register_at(timer, address - 1U);
    return is_read_directly(timer, which) ? (uint8_t)(timer->counter.written[which] >> 8) : timer->high_byte;
}

static void write_low(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    (void)avr;
    timer_unit_t *timer = context;
    unsigned which = register_at(timer, address);
    uint16_t value = (uint16_t)(timer->high_byte << 8 | byte);
    catch_up(timer);
    if (which == COUNT_REGISTER)
        counter_write_count(&timer->counter, value);
    else
        counter_write_value(&timer->counter, which, value);
    schedule(timer);
}

static void write_high(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    (void)avr, (void)address;
    ((timer_unit_t *)context)->high_byte = byte;
}

/* Input capture. */
void timers_see_pins(mcu_t *mcu, const port_t *port, uint8_t moved)
{
    for (timer_unit_t *timer = mcu->timers.units; timer < mcu->timers.units + mcu->timers.count; timer++) {
        const avr_timer_t *io = timer->io;
        if (!io || io->icp.reg != port->io->r_port || !(moved >> io->icp.bit & 1) ||
            (port->levels >> io->icp.bit & 1) != avr_regbit_get(mcu->avr, io->ices) ||
            timer->counter.mode.top_source == CAPTURE)
            continue;
        catch_up(timer);
        counter_write_value(&timer->counter, CAPTURE, timer->counter.count);
        interrupt_request(mcu, timer->vectors[CAPTURE], true);
    }
}

static void take_registers(timer_unit_t *timer)
{
    mcu_t *mcu = timer->mcu;
    for (unsigned i = 0; i <= COUNT_REGISTER; i++) {
        cpu_take_register(mcu, timer->low_registers[i], read_low, write_low, timer);
        if (timer->low_registers[i] && timer->counter.max == UINT16_MAX)
            cpu_take_register(mcu, timer->low_registers[i] + 1, read_high, write_high, timer);
    }
    cpu_take_register(mcu, timer->vectors[OVERFLOW_FLAG]->enable.reg, NULL, write_control, mcu);
    cpu_take_register(mcu, timer->vectors[OVERFLOW_FLAG]->raised.reg, read_flags, write_flags, mcu);
}

static void take_control_bits(mcu_t *mcu, const avr_regbit_t *bits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        cpu_take_register(mcu, bits[i].reg, NULL, write_control, mcu);
}

static void connect_timer(mcu_t *mcu, timer_unit_t *timer, avr_timer_t *io)
{
    *timer = (timer_unit_t){.mcu = mcu,
                            .io = io,
                            .read_settings = timer_read_usual_settings,
                            .counter.max = io->r_tcnth ? UINT16_MAX : UINT8_MAX,
                            .low_registers = {[CAPTURE] = io->r_icr, [COUNT_REGISTER] = io->r_tcnt},
                            .vectors = {[CAPTURE] = &io->icr, [OVERFLOW_FLAG] = &io->overflow}};
    for (unsigned i = 0; i < AVR_TIMER_COMP_COUNT; i++) {
        timer->low_registers[i] = io->comp[i].r_ocr;
        timer->vectors[i] = &io->comp[i].interrupt;
        take_control_bits(mcu, &io->comp[i].com, 1);
    }
    take_control_bits(mcu, io->wgm, LENGTH(io->wgm));
    take_control_bits(mcu, io->cs, LENGTH(io->cs));
    take_control_bits(mcu, &io->as2, 1);
    take_control_bits(mcu, &io->disabled, 1);
    if (mcu->chip->fast_timer == FAST_TIMER_1 && io->name == '1') {
        timer->read_settings = timer_read_fast_timer1_settings;
        cpu_take_register(mcu, TINY_PLLCSR, NULL, write_pll_control, mcu);
    }
    take_registers(timer);
}

static void connect_timer4(mcu_t *mcu, timer_unit_t *timer)
{
    static const struct {
        uint8_t flag, vector, bit;
    } interrupts[] = {{COMPARE_A, 38, 6}, {COMPARE_B, 39, 5}, {COMPARE_D, 40, 7}, {OVERFLOW_FLAG, 41, 2}};
    *timer = (timer_unit_t){.mcu = mcu,
                            .read_settings = timer_read_timer4_settings,
                            .counter.max = 0x3FF,
                            .low_registers = {OCR4A, OCR4B, OCR4C, OCR4D, [COUNT_REGISTER] = TCNT4}};
    for (size_t i = 0; i < LENGTH(interrupts); i++) {
        avr_int_vector_t *vector = timer->vectors[interrupts[i].flag] = &mcu->timers.timer4_vectors[i];
        *vector = (avr_int_vector_t){.vector = interrupts[i].vector,
                                     .enable = AVR_IO_REGBIT(TIMSK4, interrupts[i].bit & 7U),
                                     .raised = AVR_IO_REGBIT(TIFR4, interrupts[i].bit & 7U)};
        interrupts_add(mcu, vector);
    }
    for (unsigned address = TCCR4A; address <= TCCR4E; address++)
        cpu_take_register(mcu, (avr_io_addr_t)address, NULL, write_control, mcu);
    cpu_take_register(mcu, PLLFRQ, NULL, write_control, mcu);
    cpu_take_register(mcu, MEGA_PLLCSR, NULL, write_pll_control, mcu);
    cpu_take_register(mcu, TC4H, read_high, write_high, timer);
    cpu_take_register(mcu, DT4, NULL, NULL, mcu);
    take_registers(timer);
}

void timers_connect(mcu_t *mcu)
{
    timers_t *timers = &mcu->timers;
    for (avr_timer_t *io = NULL; (io = cpu_peripheral(mcu, "timer", io));)
        connect_timer(mcu, &timers->units[timers->count++], io);
    if (mcu->chip->fast_timer == FAST_TIMER_4)
        connect_timer4(mcu, &timers->units[timers->count++]);
}

void timers_reset(mcu_t *mcu)
{
    for (timer_unit_t *timer = mcu->timers.units; timer < mcu->timers.units + mcu->timers.count; timer++) {
        timer->counter = (counter_t){.max = timer->counter.max};
        timer->source_hz = timer->high_byte = 0;
        if (timer->read_settings != timer_read_usual_settings)
            counter_write_value(&timer->counter, COMPARE_C, UINT8_MAX);
    }
    if (mcu->chip->fast_timer == FAST_TIMER_4)
        mcu->avr->data[PLLFRQ] = PLL_AT_48_MHZ;
    timers_update(mcu);
}
