/* Which of the project's interrupt handlers serves a timer or a pin. A handler's name says what shares it. */
#include "frontend/stand-ins/stm32/hal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* clang-format off */
#define VECTORS(X)                                                                                                     \
    X(EXTI0) X(EXTI1) X(EXTI2) X(EXTI2_TSC) X(EXTI3) X(EXTI4) X(EXTI9_5) X(EXTI15_10) X(EXTI0_1) X(EXTI2_3)            \
    X(EXTI4_15) X(TIM1_UP) X(TIM1_UP_TIM10) X(TIM1_UP_TIM16) X(TIM1_BRK_UP_TRG_COM) X(TIM1_BRK_TIM9) X(TIM1_BRK_TIM15) \
    X(TIM1_TRG_COM_TIM11) X(TIM1_TRG_COM_TIM17) X(TIM2) X(TIM3) X(TIM3_TIM4) X(TIM4) X(TIM5) X(TIM6) X(TIM6_DAC)       \
    X(TIM6_DAC1) X(TIM6_DAC_LPTIM1) X(TIM7) X(TIM7_DAC) X(TIM7_DAC2) X(TIM7_LPTIM2) X(TIM8_UP) X(TIM8_UP_TIM13)        \
    X(TIM8_BRK_TIM12) X(TIM8_TRG_COM_TIM14) X(TIM9) X(TIM10) X(TIM11) X(TIM14) X(TIM15) X(TIM16) X(TIM16_FDCAN_IT0)    \
    X(TIM17) X(TIM17_FDCAN_IT1) X(TIM20_UP) X(TIM21) X(TIM22) X(TIM23) X(TIM24)
/* clang-format on */

#define DECLARE(name) extern __weak void name##_IRQHandler(void);
#define ROW(name) {#name "_IRQn", name##_IRQHandler},

VECTORS(DECLARE)

static const struct {
    const char *name;
    void (*handler)(void);
} vectors[] = {VECTORS(ROW)};

static bool is_enabled[LENGTH(vectors)];

void hal_reset_vectors(void)
{
    memset(is_enabled, 0, sizeof is_enabled);
}

/* An interrupt that is given as a variable could be any. */
void oledemu_stm32_enable_irq(const char *name, bool enabled)
{
    bool could_be_any = enabled && !strstr(name, "_IRQn");
    for (size_t i = 0; i < LENGTH(vectors); i++)
        if (could_be_any || strcmp(vectors[i].name, name) == 0)
            is_enabled[i] = enabled;
}

/* TIM1 and TIM8 have several vectors, and overflow on the one called UP. */
static bool serves_timer(const char *name, unsigned number)
{
    for (const char *at = name; (at = strstr(at, "TIM")); at++)
        if ((at == name || at[-1] == '_') && strtoul(at + 3, NULL, 10) == number)
            return (number != 1 && number != 8) || strstr(name, "_UP");
    return false;
}

/* EXTI9_5 serves 5 to 9. */
static bool serves_exti(const char *name, unsigned number)
{
    char *rest;
    if (strncmp(name, "EXTI", 4) != 0)
        return false;
    unsigned long one = strtoul(name + 4, &rest, 10);
    unsigned long other = isdigit((unsigned char)rest[1]) ? strtoul(rest + 1, NULL, 10) : one;
    return (one <= number && number <= other) || (other <= number && number <= one);
}

/* A test may leave out the NVIC's set-up, and any build may leave out the project's interrupt file. */
static bool raise_irq(bool (*serves)(const char *name, unsigned number), unsigned number)
{
    bool should_call_back = !board_is_strict();
    for (size_t i = 0; i < LENGTH(vectors); i++) {
        if (!is_enabled[i] || !serves(vectors[i].name, number))
            continue;
        should_call_back = true;
        if (vectors[i].handler) {
            vectors[i].handler();
            return false;
        }
    }
    return should_call_back;
}

bool hal_raise_timer_irq(unsigned number)
{
    return raise_irq(serves_timer, number);
}

bool hal_raise_exti_irq(unsigned number)
{
    return raise_irq(serves_exti, number);
}
