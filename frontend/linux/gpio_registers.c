/* The Raspberry Pi's GPIO registers, which /dev/gpiomem maps: BCM2711 ARM Peripherals, 5.2 "Register View".
 * They reach gpiochip0, whoever has requested it. The registers that detect events read as 0. */
#include "frontend/linux/kernel.h"

enum { REGISTER_GPIOS = 58, WORD_BYTES = 4 };
enum { FUNCTION_INPUT, FUNCTION_OUTPUT };
enum { PULL_NONE, PULL_UP, PULL_DOWN };

/* A run of registers that has one field for each GPIO. */
typedef struct {
    unsigned offset, field_bits;
    unsigned (*get)(const gpio_t *gpio); /* NULL if the field reads as 0, or is the level */
    void (*put)(gpio_t *gpio, unsigned field);
} bank_t;

static unsigned get_function(const gpio_t *gpio)
{
    return gpio->flags & GPIO_FLAG(OUTPUT) ? FUNCTION_OUTPUT : gpio->alt_function;
}

static void put_function(gpio_t *gpio, unsigned field)
{
    gpio->alt_function = (uint8_t)(field > FUNCTION_OUTPUT ? field : FUNCTION_INPUT);
    gpio->flags &= ~GPIO_DIRECTION_FLAGS;
    gpio->flags |= field == FUNCTION_OUTPUT ? GPIO_FLAG(OUTPUT) : GPIO_FLAG(INPUT);
}

/* The level of an input is kept for when it becomes an output. */
static void put_set(gpio_t *gpio, unsigned field)
{
    gpio->high = gpio->high || field;
}

static void put_clear(gpio_t *gpio, unsigned field)
{
    gpio->high = gpio->high && !field;
}

static unsigned get_pull(const gpio_t *gpio)
{
    return gpio->flags & GPIO_FLAG(BIAS_PULL_UP)     ? PULL_UP
           : gpio->flags & GPIO_FLAG(BIAS_PULL_DOWN) ? PULL_DOWN
                                                     : PULL_NONE;
}

static void put_pull(gpio_t *gpio, unsigned field)
{
    gpio->flags &= ~GPIO_BIAS_FLAGS;
    gpio->flags |= field == PULL_UP ? GPIO_FLAG(BIAS_PULL_UP) : field == PULL_DOWN ? GPIO_FLAG(BIAS_PULL_DOWN) : 0;
}

static const bank_t banks[] = {
    {.offset = GPFSEL0, .field_bits = 3, .get = get_function, .put = put_function},
    {.offset = GPSET0, .field_bits = 1, .put = put_set},
    {.offset = GPCLR0, .field_bits = 1, .put = put_clear},
    {.offset = GPLEV0, .field_bits = 1},
    {.offset = GPIO_PUP_PDN_CNTRL_REG0, .field_bits = 2, .get = get_pull, .put = put_pull},
};

/* Gives the bank of the register at that offset, and the GPIOs that it has fields for. NULL if there is none. */
static const bank_t *find_register(kernel_t *kernel, uint32_t offset, gpio_group_t *group)
{
    for (const bank_t *bank = banks; bank < banks + LENGTH(banks); bank++) {
        unsigned fields = 32 / bank->field_bits;
        if (offset < bank->offset || (offset - bank->offset) / WORD_BYTES > (REGISTER_GPIOS - 1) / fields)
            continue;
        unsigned first = (offset - bank->offset) / WORD_BYTES * fields;
        for (group->count = 0; group->count < fields && first + group->count < REGISTER_GPIOS; group->count++)
            if (!(group->at[group->count] = gpio_use(kernel, 0, first + group->count)))
                return NULL;
        return bank;
    }
    return NULL;
}

/* Reading the levels takes time, so only the level register that is wanted is read. */
void gpio_registers_load(kernel_t *kernel, uint32_t wanted_offset, uint32_t *words)
{
    for (unsigned index = 0; index < REGISTER_BYTES / WORD_BYTES; index++) {
        gpio_group_t group;
        const bank_t *bank = find_register(kernel, index * WORD_BYTES, &group);
        if (bank && bank->offset == GPLEV0 && index == wanted_offset / WORD_BYTES)
            words[index] = (uint32_t)gpio_levels(kernel, &group);
        for (unsigned i = 0; bank && bank->get && i < group.count; i++)
            words[index] |= bank->get(group.at[i]) << i * bank->field_bits;
    }
}

void gpio_registers_store(kernel_t *kernel, uint32_t offset, uint32_t word)
{
    gpio_group_t group;
    const bank_t *bank = find_register(kernel, offset, &group);
    if (!bank || !bank->put)
        return;
    for (unsigned i = 0; i < group.count; i++)
        bank->put(group.at[i], word >> i * bank->field_bits & ((1U << bank->field_bits) - 1));
    gpio_drive(kernel, &group);
}
