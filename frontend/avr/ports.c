/* The chip's general pins, with the board and the module on them. */
#include "frontend/avr/mcu.h"

enum { MODULE_DRIVES = I2C_PINS | OLEDEMU_PIN_DATA };

void ports_find(mcu_t *mcu)
{
    for (avr_ioport_t *io = NULL; (io = cpu_peripheral(mcu, "port", io));)
        if (io->name >= 'A' && io->name < 'A' + MAX_PORTS)
            mcu->ports[io->name - 'A'] = (port_t){.mcu = mcu, .io = io};
}

bool ports_is_output(const mcu_t *mcu, int place)
{
    return mcu->ports[place / PORT_BITS].drive.outputs >> place % PORT_BITS & 1;
}

static port_drive_t find_drive(const port_t *port)
{
    const mcu_t *mcu = port->mcu;
    port_drive_t drive = {mcu->avr->data[port->io->r_ddr], mcu->avr->data[port->io->r_port]};
    if (twi_port_is_on(mcu))
        drive.outputs &= (uint8_t) ~(port_bit(port, mcu->twi.clock_place) | port_bit(port, mcu->twi.data_place));
    usi_override(mcu, port, &drive);
    return drive;
}

/* The module notices a pin once the chip drives it or pulls it up. Where it has its own pull-up, only driving counts.
 */
static void tell_module(port_t *port)
{
    mcu_t *mcu = port->mcu;
    live_t *live = &mcu->live;
    uint32_t mask = 0, levels = 0;
    for (unsigned bit = 0; bit < PORT_BITS; bit++) {
        uint32_t pin = port->module_pins[bit];
        bool is_output = port->drive.outputs >> bit & 1, is_set = port->drive.levels >> bit & 1;
        if (is_output || (pin & PULLED_UP_PINS ? pin & live->driven : is_set))
            mask |= pin;
        levels |= is_set || !is_output ? pin : 0;
    }
    if (mcu->spi.reaches_module && spi_port_is_master(mcu))
        mask &= ~(uint32_t)(OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI);
    if (mask & ~levels & live->levels & mcu->found.pins & OLEDEMU_PIN_RES &&
        inspect_moment(live_module(live)).byte_index > mcu->bytes_before_start + STRAY_BYTES) {
        wiring_drop_guessed_reset(&mcu->found, live, cpu_now_ps(mcu));
        port->module_pins[pin_map_place_of(&mcu->pin_map, OLEDEMU_PIN_RES) % PORT_BITS] = 0;
        mask &= ~(uint32_t)OLEDEMU_PIN_RES;
    }
    if (!((live->levels ^ levels) & mask) && !(mask & ~live->driven))
        return;
    spi_port_catch_up(mcu, true);
    live_set_pins(live, mask, levels);
}

/* An input that nothing drives or pulls up keeps its level. */
static void update(port_t *port)
{
    mcu_t *mcu = port->mcu;
    do {
        port_drive_t drive = port->drive = find_drive(port);
        uint8_t resting = drive.levels | port->pulled_up | port->levels;
        uint8_t outside = (uint8_t)(port->input_levels | (~port->inputs & resting));
        uint8_t moved = port->levels ^ (uint8_t)((drive.outputs & drive.levels) | (~drive.outputs & outside));
        port->levels ^= moved;
        if (port->all_module_pins)
            tell_module(port);
        if (mcu->probe)
            wiring_show_port(mcu, port);
        if (moved) {
            pin_interrupts_see(mcu, port, moved);
            timers_see_pins(mcu, port, moved);
        }
    } while (port_bit(port, mcu->usi.clock_place) && usi_see_pins(mcu));
}

void ports_update(mcu_t *mcu)
{
    for (port_t *port = mcu->ports; port < mcu->ports + MAX_PORTS; port++)
        if (port->io)
            update(port);
}

/* Writing a one to PIN toggles that bit of PORT. */
static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    port_t *port = context;
    if (address == port->io->r_pin)
        avr->data[port->io->r_port] ^= cpu_ones_written(port->mcu, value);
    else
        avr->data[address] = value;
    update(port);
}

static uint8_t read_levels(port_t *port)
{
    uint8_t levels = port->levels;
    if (!(port->all_module_pins & MODULE_DRIVES))
        return levels;
    spi_port_catch_up(port->mcu, false);
    uint32_t module_levels = live_pins(&port->mcu->live);
    for (unsigned bit = 0; bit < PORT_BITS; bit++) {
        /* On I2C the module can only pull a pin low. */
        uint32_t pin = port->module_pins[bit] & MODULE_DRIVES;
        if (pin & ~module_levels)
            levels &= (uint8_t) ~(1U << bit);
        else if (pin & OLEDEMU_PIN_DATA)
            levels |= (uint8_t)(1U << bit);
    }
    return levels;
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr, (void)address;
    return read_levels(context);
}

bool ports_level(mcu_t *mcu, int place)
{
    return read_levels(port_at(mcu, place)) >> place % PORT_BITS & 1;
}

static void set_input(port_t *port, uint8_t bit, bool is_driven, bool is_high)
{
    port->inputs = (uint8_t)((port->inputs & ~bit) | (is_driven ? bit : 0));
    port->input_levels = (uint8_t)((port->input_levels & ~bit) | (is_driven && is_high ? bit : 0));
}

static avr_cycle_count_t change_inputs(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr, (void)when;
    ports_take_inputs(context);
    return 0;
}

/* A voltage above half of the supply reads as high. */
void ports_take_inputs(mcu_t *mcu)
{
    const inputs_t *inputs = &mcu->outside.inputs;
    ps_t now_ps = cpu_now_ps(mcu), next_ps = inputs_next_change_ps(inputs, now_ps);
    for (const input_t *input = inputs->list; input < inputs->list + inputs->count; input++) {
        int32_t millivolts = inputs_millivolts(inputs, input->place, now_ps);
        if (input->place < PORT_PLACES)
            set_input(port_at(mcu, input->place), (uint8_t)(1U << input->place % PORT_BITS), millivolts != UNDRIVEN,
                      2 * millivolts > mcu->outside.board.supply_mv);
    }
    ports_update(mcu);
    if (next_ps != PS_FOREVER)
        avr_cycle_timer_register(
            mcu->avr, 1 + (avr_cycle_count_t)((double)(next_ps - now_ps - 1) / (double)PS_S * mcu->avr->frequency),
            change_inputs, mcu);
}

static void follow_int(void *context, ps_t time_ps, bool high)
{
    (void)time_ps;
    mcu_t *mcu = context;
    int place = pin_map_place_of(&mcu->pin_map, OLEDEMU_PIN_TOUCH_INT);
    if (place == NOWHERE)
        return;
    port_t *port = port_at(mcu, place);
    set_input(port, port_bit(port, place), true, high);
    update(port);
}

static void connect_port(port_t *port, int first_place)
{
    mcu_t *mcu = port->mcu;
    for (int bit = 0; bit < PORT_BITS; bit++) {
        uint32_t pin = pin_map_pin_at(&mcu->pin_map, first_place + bit) & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
        port->all_module_pins |= port->module_pins[bit] = pin;
        port->pulled_up |= (uint8_t)(pin & PULLED_UP_PINS ? 1U << bit : 0);
    }
    /* During the search, any two pins may be the module's I2C bus. */
    port->pulled_up |= mcu->probe ? UINT8_MAX : 0;
    cpu_take_register(mcu, port->io->r_port, NULL, write_register, port);
    cpu_take_register(mcu, port->io->r_ddr, NULL, write_register, port);
    cpu_take_register(mcu, port->io->r_pin, read_pins, write_register, port);
}

void ports_connect(mcu_t *mcu)
{
    /* The pin is free for a button on a module that has no INT. */
    if (!inspect_panel(live_module(&mcu->live))->has_touch)
        mcu->pin_map.wired &= ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
    for (int i = 0; i < MAX_PORTS; i++)
        if (mcu->ports[i].io)
            connect_port(&mcu->ports[i], i * PORT_BITS);
    /* Until the firmware drives CS#, the module must not take what is sent to other devices on its bus. */
    if (mcu->found.does_cs_move)
        live_set_pins(&mcu->live, OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
    mcu->live.on_int = follow_int;
    follow_int(mcu, 0, true);
}
