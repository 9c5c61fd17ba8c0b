/* What the model takes for granted about every table, so that a slip in a new one shows here and not as a crash. */
#include "tests/controllers/bare_chip.h"

#define require(condition)                                        \
    do {                                                          \
        if (!(condition))                                         \
            ck_abort_msg("%s: %s", controller->name, #condition); \
    } while (0)

static bool is_power_of_two(unsigned number)
{
    return number && !(number & (number - 1));
}

static void check_sizes(const controller_t *controller)
{
    const ram_layout_t *layout = controller->layout;
    unsigned along = controller->columns * layout->column_pixels, down = controller->pages * layout->page_pixels;
    unsigned segs = layout->columns_run_across_rows ? down : along,
             rows = layout->columns_run_across_rows ? along : down;
    require(segs == controller->segs && segs <= MAX_SEGS);
    require(rows >= controller->coms && rows < controller->coms + 8U && controller->coms <= MAX_COMS);
    require(controller->pages <= MAX_PAGES && page_bytes(controller) <= MAX_PAGE_BYTES);
    require(ram_bytes(controller) <= MAX_RAM_BYTES && ram_bytes(controller) % 8 == 0);
    require(is_power_of_two(controller->column_span) && controller->column_span >= controller->columns);
    require(is_power_of_two(controller->page_span) && controller->page_span >= controller->pages);
}

static void check_command(const controller_t *controller, const command_t *command)
{
    require(command->name && command->params <= MAX_PARAMS && (!command->last || command->last > command->opcode));
    require(!field_exists(&command->fields[MAX_FIELDS]) && (!command->eager || command->params > 1));
    for (const field_t *field = command->fields; field_exists(field); field++) {
        unsigned most = field_of_byte(field, UINT8_MAX);
        require(field->byte <= command->params && field->target < REG_COUNT && field->also < REG_COUNT);
        if (field->kind > FIELD_GUARDED)
            require(!field->target && !(field->min & ~field->mask));
        else
            require(field->max <= most && field->min <= (field->max ? field->max : most) &&
                    (!field->listed || most < 16));
    }
}

/* The model divides by some registers, and indexes arrays with others. */
static void check_state(const controller_t *controller, const settings_t *settings)
{
    const uint8_t *reg = settings->reg;
    const clocking_t *clocking = &controller->clocking;
    require(reg[REG_SCROLL_INTERVAL] < LENGTH(clocking->scroll_frames));
    require(!command_doing(controller, ACTION_SCROLL_SETUP) || clocking->scroll_frames[reg[REG_SCROLL_INTERVAL]]);
    require(reg[REG_SCROLL_LAST_COLUMN] < controller->columns && reg[REG_SHIFT_LAST_COLUMN] < controller->columns);
    require(reg[REG_OSCILLATOR] < 16 && clocking->curve[reg[REG_OSCILLATOR]]);
    require(reg[REG_PUMP_MODE] < LENGTH(controller->pump) && reg[REG_HIGH_IREF] < 2);
    require(!controller->pump[0].output_mv || controller->pump[reg[REG_PUMP_MODE]].output_mv);
    require(!reg[REG_INTERNAL_IREF] || controller->drive.internal_iref_na[reg[REG_HIGH_IREF]]);
    require(reg[REG_COLUMN] < controller->column_span && reg[REG_PAGE] < controller->page_span);
    require(scan_steps(controller, settings) && row_pulses(controller, settings).row_clocks);
    require(display_clock_ps(controller, settings, TOLERANCE_FAST) > 0);
}

static void check_every_value(const controller_t *controller, const command_t *command)
{
    settings_t reset;
    settings_reset(&reset, controller);
    for (unsigned value = 0; value < 256; value++) {
        settings_t settings = reset;
        uint8_t bytes[1 + MAX_PARAMS];
        memset(bytes, (int)value, sizeof bytes);
        bytes[0] = command->opcode + (command->last ? value % (command->last + 1U - command->opcode) : 0);
        if (command_find(controller, bytes[0]) != command || (!command->params && value > 64))
            continue;
        settings_load(&settings, controller, command, bytes, 0, command->params);
        check_state(controller, &settings);
    }
}

static void check_limits(const controller_t *controller)
{
    const clocking_t *clocking = &controller->clocking;
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++) {
        supply_t supply = controller->supplies[rail];
        require(supply.min_mv <= supply.typical_mv && supply.typical_mv <= supply.max_mv);
        require(supply.max_mv <= supply.absolute_mv && (supply.min_mv || rail == RAIL_VBAT));
    }
    require(!controller->supplies[RAIL_VBAT].min_mv == !controller->pump[0].output_mv);
    require(controller->supplies[RAIL_VCC].min_mv > controller->drive.iref_drop_mv);
    require(controller->waits[WAIT_RESET_LOW].min_us && controller->ac[BUS_SPI4] && !controller->ac[BUS_DIRECT]);
    for (bus_t bus = BUS_I2C; bus < BUS_COUNT; bus++) {
        const ac_limits_t *usual = controller->ac[bus], *low = controller->low_voltage_ac[bus];
        require(!usual || (usual->source && usual->ns[AC_CYCLE]));
        require(!low || (usual && low->source && controller->low_voltage_below_mv));
    }
    require(clocking->slow_hz < clocking->typical_hz && clocking->typical_hz < clocking->fast_hz);
    for (unsigned code = 1; code < 16; code++)
        require(clocking->curve[code] > clocking->curve[code - 1]);
}

START_TEST(every_table_is_sound)
{
    const controller_t *controller;
    for (size_t i = 0; (controller = controller_at(i)); i++) {
        settings_t settings = {0};
        require(controller_find(controller->id) == controller && controller->com_pad && controller->drive.pulses);
        require(controller->command_source && controller->bus_source && controller->power_source);
        require(controller->supply_source &&
                !controller->scroll_source == !command_doing(controller, ACTION_SCROLL_SETUP));
        require(settings_run(&settings, controller, controller->reset) == controller->reset.count);
        require(command_for(controller, REG_DISPLAY_ON) && command_for(controller, REG_MULTIPLEX));
        require(controller->ram_needs_command == !!command_doing(controller, ACTION_WRITE_RAM));
        for (size_t n = 0; n < controller->tolerated.count; n++)
            require(!command_find(controller, controller->tolerated.bytes[n]));
        check_sizes(controller);
        check_limits(controller);
        const command_t *command;
        for (size_t n = 0; (command = command_at(controller, n)); n++) {
            if (!command_is_in_force(controller, command))
                continue;
            check_command(controller, command);
            check_every_value(controller, command);
        }
    }
    ck_assert_ptr_null(controller_find("st7565"));
}

/* A fix names one command that puts a register right. The column may take two, and a partial display has to be on. */
START_TEST(every_register_can_be_set_back)
{
    const controller_t *controller;
    for (size_t i = 0; (controller = controller_at(i)); i++) {
        settings_t reset;
        settings_reset(&reset, controller);
        for (register_id_t id = REG_DISPLAY_ON; id < REG_SCROLLING; id++) {
            if (!command_for(controller, id) || id == REG_COLUMN || id == REG_PARTIAL_FIRST || id == REG_PARTIAL_LAST)
                continue;
            settings_t settings = reset;
            settings.reg[id] ^= 1;
            command_bytes_t command = settings_encode(&reset, controller, id);
            settings_run(&settings, controller, (bytes_t){command.bytes, command.count});
            require(command.count && memcmp(&settings, &reset, sizeof reset) == 0);
        }
    }
}

START_TEST(every_register_has_a_name_of_its_own)
{
    for (register_id_t id = REG_NONE + 1; id < REG_COUNT; id++) {
        ck_assert_ptr_nonnull(register_info[id].name);
        for (register_id_t other = REG_NONE + 1; other < id; other++)
            if (strcmp(register_info[id].name, register_info[other].name) == 0)
                ck_abort_msg("two registers are called %s", register_info[id].name);
    }
}

/* A datasheet gives these as whole bytes, so people know them in hexadecimal. */
START_TEST(currents_and_patterns_are_shown_in_hexadecimal)
{
    for (register_id_t id = REG_NONE + 1; id < REG_COUNT; id++) {
        const char *name = register_info[id].name;
        ck_assert(register_info[id].hex == (strstr(name, "contrast") || strstr(name, "brightness") ||
                                            strstr(name, "enhancement") || id == REG_GPIO));
    }
}

SUITE(tables, currents_and_patterns_are_shown_in_hexadecimal, every_table_is_sound, every_register_can_be_set_back,
      every_register_has_a_name_of_its_own)
