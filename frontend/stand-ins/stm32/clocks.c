/* The clock tree of each family, as CubeMX draws it. A frequency of 0 is
 * one that is not known, and a bus with such a clock runs at a rate that cannot fail a test. */
#include "frontend/stand-ins/stm32/hal.h"

#include <string.h>

enum { MHZ = 1000000, CSI_HZ = 4 * MHZ, HSI48_HZ = 48 * MHZ, ASSUMED_HZ = 16 * MHZ, F0_MOST_HZ = 48 * MHZ };

typedef enum {
    PLL_F0,      /* source / PREDIV x PLLMUL */
    PLL_F1,      /* HSE / HSEPredivValue, or HSI / 2, x PLLMUL */
    PLL_F3,      /* as one of those two, by the part */
    PLL_MUL_DIV, /* source x PLLMUL / PLLDIV */
    PLL_BY_P,    /* source / PLLM x PLLN / PLLP */
    PLL_BY_R,    /* source / PLLM x PLLN / PLLR */
} pll_kind_t;

typedef struct {
    const char *name;
    uint32_t hsi_hz;
    uint32_t reset_hz;
    pll_kind_t pll;
    bool has_one_apb;
    bool has_hsi_div;    /* between HSI and SYSCLK */
    bool has_slow_msi;   /* whose ranges double from 65.536 kHz */
    unsigned i2c_on_hsi; /* so many ports take HSI unless they are told otherwise */
    bool is_h7;
} family_t;

static const family_t families[] = {
    {"c0", 48 * MHZ, 12 * MHZ, .has_one_apb = true, .has_hsi_div = true},
    {"f0", 8 * MHZ, 8 * MHZ, .pll = PLL_F0, .has_one_apb = true, .i2c_on_hsi = 1},
    {"f1", 8 * MHZ, 8 * MHZ, .pll = PLL_F1},
    {"f2", 16 * MHZ, 16 * MHZ, .pll = PLL_BY_P},
    {"f3", 8 * MHZ, 8 * MHZ, .pll = PLL_F3, .i2c_on_hsi = 3},
    {"f4", 16 * MHZ, 16 * MHZ, .pll = PLL_BY_P},
    {"f7", 16 * MHZ, 16 * MHZ, .pll = PLL_BY_P},
    {"g0", 16 * MHZ, 16 * MHZ, .pll = PLL_BY_R, .has_one_apb = true, .has_hsi_div = true},
    {"g4", 16 * MHZ, 16 * MHZ, .pll = PLL_BY_R},
    {"h7", 64 * MHZ, 64 * MHZ, .pll = PLL_BY_P, .is_h7 = true},
    {"l0", 16 * MHZ, 2097152, .pll = PLL_MUL_DIV, .has_slow_msi = true},
    {"l1", 16 * MHZ, 2097152, .pll = PLL_MUL_DIV, .has_slow_msi = true},
    {"l4", 16 * MHZ, 4 * MHZ, .pll = PLL_BY_R},
};

static struct {
    family_t family; /* all zero for one that is not listed */
    uint32_t hse_hz, hsi_hz;
    bool pll_halves_hsi;
} part;

static struct {
    uint32_t hsi_divider, hse_divider, msi_hz;
    RCC_PLLInitTypeDef pll;
    RCC_ClkInitTypeDef buses;
    RCC_PeriphCLKInitTypeDef peripherals;
    uint32_t i2c_sources[4];
    uint32_t sysclk_hz;
    bool is_configured;
} tree;

uint32_t SystemCoreClock = ASSUMED_HZ;

static uint32_t divided(uint64_t hz, uint32_t divider)
{
    return (uint32_t)(hz / (divider ? divider : 1));
}

/* A test that leaves out the clock set-up says nothing of the rate that the whole firmware has. */
static uint32_t sysclk_hz(void)
{
    return tree.is_configured ? tree.sysclk_hz : board_is_strict() ? part.family.reset_hz : 0;
}

static uint32_t core_hz(void)
{
    return part.family.is_h7 ? divided(sysclk_hz(), tree.buses.SYSCLKDivider) : sysclk_hz();
}

static uint32_t hclk_hz(void)
{
    return divided(core_hz(), tree.buses.AHBCLKDivider);
}

static uint32_t apb_divider(unsigned bus)
{
    return bus == 1 || part.family.has_one_apb ? tree.buses.APB1CLKDivider
           : bus == 4 && part.family.is_h7     ? tree.buses.APB4CLKDivider
                                               : tree.buses.APB2CLKDivider;
}

static uint32_t pclk_hz(unsigned bus)
{
    return divided(hclk_hz(), apb_divider(bus));
}

static uint32_t or_assumed(uint32_t hz)
{
    return hz >= 1000 ? hz : ASSUMED_HZ;
}

static void update_core_clock(void)
{
    SystemCoreClock = or_assumed(part.family.is_h7 ? core_hz() : hclk_hz());
}

void oledemu_stm32_set_part(const char *family, uint32_t hse_hz, uint32_t hsi_hz, bool pll_halves_hsi)
{
    for (size_t i = 0; i < LENGTH(families); i++)
        if (strcmp(families[i].name, family) == 0)
            part.family = families[i];
    part.hse_hz = hse_hz ? hse_hz : part.hse_hz;
    part.hsi_hz = hsi_hz ? hsi_hz : part.hsi_hz;
    part.pll_halves_hsi |= pll_halves_hsi;
    update_core_clock();
}

void hal_reset_clocks(void)
{
    memset(&tree, 0, sizeof tree);
    update_core_clock();
}

static uint32_t oscillator_hz(uint32_t source)
{
    uint32_t hsi_hz = part.hsi_hz ? part.hsi_hz : part.family.hsi_hz;
    switch (source) {
    case OLEDEMU_CLOCK_HSI:
        return part.family.is_h7 ? divided(hsi_hz, tree.hsi_divider) : hsi_hz;
    case OLEDEMU_CLOCK_HSI_DIV2:
        return hsi_hz / 2;
    case OLEDEMU_CLOCK_HSI48:
        return HSI48_HZ;
    case OLEDEMU_CLOCK_HSE:
        return part.hse_hz;
    case OLEDEMU_CLOCK_MSI:
        return tree.msi_hz ? tree.msi_hz : part.family.reset_hz;
    case OLEDEMU_CLOCK_CSI:
        return CSI_HZ;
    default:
        return 0;
    }
}

static uint32_t pll_output_hz(uint32_t m, uint32_t n, uint32_t divider)
{
    return m && divider ? divided((uint64_t)oscillator_hz(tree.pll.PLLSource) * n / m, divider) : 0;
}

/* The smaller F0 parts halve HSI on its way to the PLL. If the build does not name the part, the limit tells. */
static uint32_t pll_hz(void)
{
    const RCC_PLLInitTypeDef *pll = &tree.pll;
    bool on_hsi = pll->PLLSource == OLEDEMU_CLOCK_HSI, on_hse = pll->PLLSource == OLEDEMU_CLOCK_HSE;
    uint32_t hse_divider = on_hse && tree.hse_divider ? tree.hse_divider : 1;
    uint32_t by_prediv_hz = pll_output_hz(pll->PREDIV, pll->PLLMUL, 1);
    switch (part.family.pll) {
    case PLL_F0:
        return on_hsi && (part.pll_halves_hsi || by_prediv_hz > F0_MOST_HZ) ? pll_output_hz(2, pll->PLLMUL, 1)
                                                                            : by_prediv_hz;
    case PLL_F1:
        return pll_output_hz(hse_divider, pll->PLLMUL, 1);
    case PLL_F3:
        return pll->PREDIV ? by_prediv_hz : pll_output_hz(on_hsi ? 2 : hse_divider, pll->PLLMUL, 1);
    case PLL_MUL_DIV:
        return pll_output_hz(1, pll->PLLMUL, pll->PLLDIV);
    case PLL_BY_P:
        return pll_output_hz(pll->PLLM, pll->PLLN, pll->PLLP);
    default:
        return pll_output_hz(pll->PLLM, pll->PLLN, pll->PLLR);
    }
}

static uint32_t msi_range_hz(uint32_t range)
{
    static const uint16_t khz[] = {100, 200, 400, 800, 1000, 2000, 4000, 8000, 16000, 24000, 32000, 48000};
    return range >= LENGTH(khz) ? 0 : part.family.has_slow_msi ? 65536U << range : khz[range] * 1000U;
}

HAL_StatusTypeDef HAL_RCC_OscConfig(const RCC_OscInitTypeDef *oscillators)
{
    if (!oscillators)
        return HAL_ERROR;
    if (oscillators->OscillatorType & RCC_OSCILLATORTYPE_HSI)
        tree.hsi_divider = part.family.is_h7 ? oscillators->HSIState : oscillators->HSIDiv;
    if (oscillators->OscillatorType & RCC_OSCILLATORTYPE_HSE)
        tree.hse_divider = oscillators->HSEPredivValue;
    if (oscillators->OscillatorType & RCC_OSCILLATORTYPE_MSI)
        tree.msi_hz = msi_range_hz(oscillators->MSIClockRange);
    if (oscillators->PLL.PLLState != RCC_PLL_NONE)
        tree.pll = oscillators->PLL;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef *buses, uint32_t flash_latency)
{
    (void)flash_latency;
    if (!buses)
        return HAL_ERROR;
    uint32_t source = buses->SYSCLKSource;
    if (buses->ClockType & RCC_CLOCKTYPE_SYSCLK) {
        bool is_divided = source == OLEDEMU_CLOCK_HSI && part.family.has_hsi_div;
        tree.sysclk_hz = source == OLEDEMU_CLOCK_PLL ? pll_hz() : oscillator_hz(source);
        tree.sysclk_hz = part.family.name ? divided(tree.sysclk_hz, is_divided ? tree.hsi_divider : 1) : 0;
        tree.is_configured = true;
        tree.buses.SYSCLKSource = source;
        tree.buses.SYSCLKDivider = buses->SYSCLKDivider;
    }
    if (buses->ClockType & RCC_CLOCKTYPE_HCLK)
        tree.buses.AHBCLKDivider = buses->AHBCLKDivider;
    if (buses->ClockType & RCC_CLOCKTYPE_PCLK1)
        tree.buses.APB1CLKDivider = buses->APB1CLKDivider;
    if (buses->ClockType & RCC_CLOCKTYPE_PCLK2)
        tree.buses.APB2CLKDivider = buses->APB2CLKDivider;
    if (buses->ClockType & RCC_CLOCKTYPE_D3PCLK1)
        tree.buses.APB4CLKDivider = buses->APB4CLKDivider;
    update_core_clock();
    return HAL_InitTick(uwTickPrio);
}

HAL_StatusTypeDef HAL_RCCEx_PeriphCLKConfig(const RCC_PeriphCLKInitTypeDef *peripherals)
{
    if (!peripherals)
        return HAL_ERROR;
    RCC_PeriphCLKInitTypeDef *kept = &tree.peripherals;
    const uint32_t i2c_sources[] = {peripherals->I2c1ClockSelection, peripherals->I2c2ClockSelection,
                                    peripherals->I2c3ClockSelection, peripherals->I2c4ClockSelection};
    uint32_t selected = peripherals->PeriphClockSelection;
    for (unsigned i = 0; i < LENGTH(i2c_sources); i++)
        if (selected & RCC_PERIPHCLK_I2C1 << i)
            tree.i2c_sources[i] = i2c_sources[i] || i == 3 ? i2c_sources[i] : peripherals->I2c123ClockSelection;
    if (selected & RCC_PERIPHCLK_SPI123)
        kept->Spi123ClockSelection = peripherals->Spi123ClockSelection;
    if (selected & RCC_PERIPHCLK_SPI45)
        kept->Spi45ClockSelection = peripherals->Spi45ClockSelection;
    if (selected & RCC_PERIPHCLK_SPI6)
        kept->Spi6ClockSelection = peripherals->Spi6ClockSelection;
    if (peripherals->PLL2.PLL2M)
        kept->PLL2 = peripherals->PLL2;
    if (peripherals->PLL3.PLL3M)
        kept->PLL3 = peripherals->PLL3;
    return HAL_OK;
}

void HAL_RCC_GetClockConfig(RCC_ClkInitTypeDef *buses, uint32_t *flash_latency)
{
    *buses = tree.buses;
    buses->AHBCLKDivider += !buses->AHBCLKDivider;
    buses->APB1CLKDivider += !buses->APB1CLKDivider;
    buses->APB2CLKDivider += !buses->APB2CLKDivider;
    *flash_latency = 0;
}

uint32_t HAL_RCC_GetSysClockFreq(void)
{
    return or_assumed(sysclk_hz());
}

uint32_t HAL_RCC_GetHCLKFreq(void)
{
    return or_assumed(hclk_hz());
}

uint32_t HAL_RCC_GetPCLK1Freq(void)
{
    return or_assumed(pclk_hz(1));
}

uint32_t HAL_RCC_GetPCLK2Freq(void)
{
    return or_assumed(pclk_hz(2));
}

/* SPI1 to SPI3 take Q of the first PLL or P of the others. The rest take their bus, or Q of the others. */
static uint32_t h7_spi_input_hz(unsigned number)
{
    const RCC_PeriphCLKInitTypeDef *kept = &tree.peripherals;
    bool is_fast = number <= 3;
    uint32_t source = is_fast       ? kept->Spi123ClockSelection
                      : number == 6 ? kept->Spi6ClockSelection
                                    : kept->Spi45ClockSelection;
    switch (source ? source : is_fast ? OLEDEMU_CLOCK_PLL : OLEDEMU_CLOCK_PCLK) {
    case OLEDEMU_CLOCK_PLL:
        return pll_output_hz(tree.pll.PLLM, tree.pll.PLLN, tree.pll.PLLQ);
    case OLEDEMU_CLOCK_PLL2:
        return pll_output_hz(kept->PLL2.PLL2M, kept->PLL2.PLL2N, is_fast ? kept->PLL2.PLL2P : kept->PLL2.PLL2Q);
    case OLEDEMU_CLOCK_PLL3:
        return pll_output_hz(kept->PLL3.PLL3M, kept->PLL3.PLL3N, is_fast ? kept->PLL3.PLL3P : kept->PLL3.PLL3Q);
    case OLEDEMU_CLOCK_PCLK:
        return pclk_hz(number == 6 ? 4 : 2);
    default:
        return oscillator_hz(source);
    }
}

uint32_t hal_spi_input_hz(unsigned number)
{
    return part.family.is_h7 ? h7_spi_input_hz(number) : pclk_hz(number == 2 || number == 3 ? 1 : 2);
}

uint32_t hal_i2c_input_hz(unsigned number)
{
    const RCC_PeriphCLKInitTypeDef *kept = &tree.peripherals;
    uint32_t source = tree.i2c_sources[number - 1];
    switch (source ? source : number <= part.family.i2c_on_hsi ? OLEDEMU_CLOCK_HSI : OLEDEMU_CLOCK_PCLK) {
    case OLEDEMU_CLOCK_PCLK:
        return pclk_hz(number == 4 && part.family.is_h7 ? 4 : 1);
    case OLEDEMU_CLOCK_SYSCLK:
        return sysclk_hz();
    case OLEDEMU_CLOCK_PLL3:
        return pll_output_hz(kept->PLL3.PLL3M, kept->PLL3.PLL3N, kept->PLL3.PLL3R);
    case OLEDEMU_CLOCK_HSI:
        return source || sysclk_hz() ? oscillator_hz(OLEDEMU_CLOCK_HSI) : 0;
    default:
        return oscillator_hz(source);
    }
}

/* The timers of a bus that is divided run at twice its rate. */
uint32_t hal_timer_input_hz(unsigned number)
{
    bool on_apb1 = (number >= 2 && number <= 7) || (number >= 12 && number <= 14) || number >= 23;
    unsigned bus = on_apb1 ? 1 : 2;
    return or_assumed(pclk_hz(bus)) * (apb_divider(bus) > 1 ? 2 : 1);
}
