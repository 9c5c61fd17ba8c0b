/* The microcontroller's pins, and the pins and rails of the modules that they lead to. */
#include "frontend/stand-ins/board.h"

/* The host cannot see the instructions between two calls, so each gets enough for a bit-banged SPI clock to be legal.
 */
#define GPIO_CALL_PS (250 * OLEDEMU_NS)

enum { PULLED_UP_PINS = OLEDEMU_PIN_SCL | OLEDEMU_PIN_SDA };

line_t *board_line(oledemu_line_t line)
{
    return &board.lines[line < BOARD_LINES ? line : 0];
}

static uint32_t pins_on_line(const oledemu_wiring_t *wiring, oledemu_line_t line)
{
    const struct {
        oledemu_line_t line;
        uint32_t pin;
    } wires[] = {
        {wiring->cs, OLEDEMU_PIN_CS},
        {wiring->dc, OLEDEMU_PIN_DC},
        {wiring->res, OLEDEMU_PIN_RES},
        {wiring->touch_res, OLEDEMU_PIN_TOUCH_RES},
        {wiring->sck, OLEDEMU_PIN_SCK},
        {wiring->mosi, OLEDEMU_PIN_MOSI},
        {wiring->scl, OLEDEMU_PIN_SCL},
        {wiring->sda, OLEDEMU_PIN_SDA},
        {wiring->touch_int, OLEDEMU_PIN_TOUCH_INT},
    };
    uint32_t pins = 0;
    for (size_t i = 0; line && i < sizeof wires / sizeof *wires; i++)
        pins |= wires[i].line == line ? wires[i].pin : 0;
    return pins;
}

static void switch_rails(const module_t *module, oledemu_line_t line, bool high)
{
    const oledemu_wiring_t *wiring = &module->wiring;
    const oledemu_line_t switches[] = {wiring->vdd, wiring->vbat, wiring->vcc};
    for (unsigned i = 0; line && i < sizeof switches / sizeof *switches; i++) {
        oledemu_rail_t rail = (oledemu_rail_t)(OLEDEMU_VDD << i);
        bool on = wiring->rails_active_low & rail ? !high : high;
        if (switches[i] == line)
            oledemu_set_rail(module->oled, rail, on ? OLEDEMU_RAIL_ON : OLEDEMU_RAIL_OFF);
    }
}

static bool is_output(const line_t *state)
{
    return state->mode == LINE_UNSET || state->mode == LINE_OUTPUT;
}

/* A line that floats keeps its level, but for the I2C lines, which the module pulls up. */
void board_drive(oledemu_line_t line)
{
    const line_t *state = board_line(line);
    bool floats = !is_output(state) && !state->pulled_up && !state->pulled_down;
    bool high = is_output(state) ? state->latch : state->pulled_up;
    board_spend(GPIO_CALL_PS);
    EACH_MODULE (module) {
        uint32_t pins = pins_on_line(&module->wiring, line) & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
        uint32_t released = is_output(state) ? 0 : pins & PULLED_UP_PINS;
        pins = floats ? released : pins;
        if (pins)
            oledemu_set_pins(module->oled, pins, high ? pins : released);
        if (!floats)
            switch_rails(module, line, high);
    }
}

void board_write(oledemu_line_t line, bool high)
{
    board_begin_call();
    board_line(line)->latch = high;
    board_drive(line);
}

bool board_read(oledemu_line_t line)
{
    const line_t *state = board_line(line);
    bool is_wired = false, high = true;
    board_poll();
    EACH_MODULE (module) {
        uint32_t pins = pins_on_line(&module->wiring, line);
        is_wired |= pins != 0;
        high &= !pins || (oledemu_pins(module->oled) & pins) != 0;
    }
    return is_wired ? high : is_output(state) ? state->latch : state->pulled_up;
}
