#include "tests/frontend/stand-ins/module.h"

#include <stm32f4xx_hal.h>
#include <sys/stat.h>

#define CS GPIOB, GPIO_PIN_12
#define DC GPIOA, GPIO_PIN_12
#define RES GPIOK, GPIO_PIN_15
#define INT GPIOC, GPIO_PIN_3

static I2C_HandleTypeDef i2c = {.Init.ClockSpeed = 400000};
static SPI_HandleTypeDef spi;
static uint8_t light_up[] = {LIGHT_UP}, data[1024] = {0x35};
static unsigned completions, errors, links_left, touches;

void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *handle)
{
    completions++;
    if (links_left && links_left--)
        ck_assert_int_eq(HAL_I2C_Mem_Write_DMA(handle, 0x78, 0x40, 1, data, 128), HAL_OK);
}

void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *handle)
{
    errors += HAL_I2C_GetError(handle) == HAL_I2C_ERROR_AF;
}

void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *handle)
{
    completions += handle == &spi;
}

void HAL_GPIO_EXTI_Callback(uint16_t pin)
{
    touches += pin == GPIO_PIN_3;
}

static void draw_by_i2c(uint16_t address)
{
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, address, 0x00, 1, light_up, sizeof light_up, 10), HAL_OK);
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&i2c, address, (uint8_t[]){0x40, 0x35}, 2, 10), HAL_OK);
}

static oledemu_wiring_t spi_wiring(uint32_t input_hz)
{
    return (oledemu_wiring_t){.cs = OLEDEMU_GPIO(GPIOB, GPIO_PIN_12),
                              .dc = OLEDEMU_GPIO(GPIOA, GPIO_PIN_12),
                              .res = OLEDEMU_GPIO(GPIOK, GPIO_PIN_15),
                              .spi_input_hz = input_hz};
}

static void draw_by_spi(SPI_InitTypeDef init, uint32_t input_hz)
{
    connect_display(OLEDEMU_SPI4, spi_wiring(input_hz));
    spi.Init = init;
    HAL_SPI_Init(&spi);
    HAL_GPIO_WritePin(RES, GPIO_PIN_RESET);
    HAL_Delay(1);
    HAL_GPIO_TogglePin(RES);
    HAL_Delay(1);
    for (unsigned is_data = 0; is_data <= 1; is_data++) {
        HAL_GPIO_WritePin(DC, is_data);
        HAL_GPIO_WritePin(CS, GPIO_PIN_RESET);
        ck_assert_int_eq(HAL_SPI_Transmit(&spi, is_data ? data : light_up, is_data ? 1 : sizeof light_up, 10), HAL_OK);
        HAL_GPIO_WritePin(CS, GPIO_PIN_SET);
    }
}

START_TEST(i2c_draws_and_takes_its_time)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    draw_by_i2c(0x78);
    ck_assert_uint_eq(first_column(oled), 0x35);
    ck_assert_uint_eq(oledemu_now(oled) / (10 * OLEDEMU_US), 22); /* 10 bytes of 22.5 us */
    assert_no_errors();
    i2c.Init.ClockSpeed = 1000000;
    draw_by_i2c(0x78);
    ck_assert(oledemu_found(oled, "timing.clock-cycle"));
}

START_TEST(i2c_fails_as_the_hal_does)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.i2c = &i2c});
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&i2c, 0x78, 1, 10), HAL_OK);
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&i2c, 0x7A, 3, 10), HAL_ERROR);
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&(I2C_HandleTypeDef){0}, 0x78, 1, 10), HAL_ERROR);
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, 0x3C, 0, 1, data, 1, 10), HAL_ERROR);
    ck_assert_uint_eq(i2c.ErrorCode, 0x04);
    ck_assert_int_eq(HAL_I2C_Master_Transmit_IT(&i2c, 0x7A, data, 1), HAL_OK);
    ck_assert_uint_eq(errors, 1);
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, 0x78, 0x40, 1, data, 1024, 10), HAL_ERROR); /* needs 23 ms */
    ck_assert_uint_eq(i2c.ErrorCode, HAL_I2C_ERROR_TIMEOUT);
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, 0x78, 0x40, 1, data, 1024, 24), HAL_OK);
    ck_assert_int_eq(HAL_I2C_Master_Receive(&i2c, 0x78, NULL, 1, 10), HAL_ERROR);
    ck_assert_int_eq(HAL_I2C_Master_Transmit(NULL, 0x78, data, 1, 10), HAL_ERROR);
    ck_assert_int_eq(HAL_SPI_Transmit(&spi, NULL, 1, 10), HAL_ERROR);
    ck_assert_int_eq(HAL_SPI_Transmit(NULL, data, 1, 10), HAL_ERROR);
}

START_TEST(two_displays_share_a_bus)
{
    oledemu_t *other = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_I2C, .address = 0x3D});
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    ck_assert_int_eq(oledemu_connect_another(other, NULL), OLEDEMU_OK);
    draw_by_i2c(0x7A);
    ck_assert_uint_eq(first_column(other), 0x35);
    ck_assert_uint_eq(first_column(oled), 0);
    ck_assert_uint_eq(oledemu_now(other), oledemu_now(oled));
    oledemu_free(other);
}

START_TEST(spi_settings_reach_the_checks)
{
    const SPI_InitTypeDef mode_3 = {.CLKPolarity = SPI_POLARITY_HIGH, .CLKPhase = SPI_PHASE_2EDGE};
    for (unsigned i = 0; i < 2; i++) {
        draw_by_spi(i ? mode_3 : (SPI_InitTypeDef){0}, 16000000);
        ck_assert_uint_eq(first_column(oled), 0x35);
        assert_no_errors();
    }
    draw_by_spi((SPI_InitTypeDef){.CLKPhase = SPI_PHASE_2EDGE}, 0);
    ck_assert(oledemu_found(oled, "bus.spi-mode"));
    draw_by_spi((SPI_InitTypeDef){.FirstBit = SPI_FIRSTBIT_LSB}, 0);
    ck_assert_int_eq(oledemu_register(oled, "display"), 0);
    draw_by_spi((SPI_InitTypeDef){.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_4}, 72000000);
    ck_assert(oledemu_found(oled, "timing.clock-cycle"));
    draw_by_spi((SPI_InitTypeDef){.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_256}, 72000000);
    assert_no_errors();
    ck_assert_int_eq(HAL_SPI_Transmit(&spi, data, 1024, 10), HAL_TIMEOUT); /* needs 29 ms */
}

START_TEST(nine_bits_drive_three_wires)
{
    uint16_t words[] = {LIGHT_UP, 0x135};
    connect_display(OLEDEMU_SPI3, (oledemu_wiring_t){0});
    spi.Init = (SPI_InitTypeDef){.DataSize = SPI_DATASIZE_9BIT, .NSS = SPI_NSS_HARD_OUTPUT};
    HAL_SPI_Transmit(&spi, (uint8_t *)words, LENGTH(words), 10);
    ck_assert_uint_eq(first_column(oled), 0x35);
}

START_TEST(a_chain_of_callbacks_ends_inside_its_call)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    links_left = 7;
    HAL_I2C_Mem_Write_DMA(&i2c, 0x78, 0x40, 1, data, 128);
    ck_assert_uint_eq(completions, 8);

    links_left = UINT32_MAX;
    HAL_I2C_Mem_Write_DMA(&i2c, 0x78, 0x40, 1, data, 128);
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&i2c, 0x78, data, 1, 10), HAL_BUSY);
    completions = 0;
    HAL_Delay(292); /* 100 times 130 bytes */
    ck_assert(completions >= 100 && completions <= 101);
}

START_TEST(in_the_background_cs_can_rise_too_soon)
{
    oledemu_wiring_t wiring = spi_wiring(0);
    wiring.background = true;
    connect_display(OLEDEMU_SPI4, wiring);
    HAL_GPIO_WritePin(DC, GPIO_PIN_RESET);
    for (unsigned waits = 0; waits <= 1; waits++) {
        HAL_GPIO_WritePin(CS, GPIO_PIN_RESET);
        HAL_SPI_Transmit_DMA(&spi, light_up, sizeof light_up);
        while (waits && HAL_SPI_GetState(&spi) != HAL_SPI_STATE_READY)
            ;
        ck_assert_uint_eq(completions, 2 * waits);
        HAL_GPIO_WritePin(CS, GPIO_PIN_SET);
        HAL_Delay(1);
        ck_assert_int_eq(oledemu_register(oled, "display"), waits);
    }
}

/* The SPI driver fails when the tick count has grown by the timeout, and the I2C driver one tick later. */
START_TEST(timeouts_count_whole_ticks)
{
    draw_by_spi((SPI_InitTypeDef){.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_16}, 16000000);
    ck_assert_int_eq(HAL_SPI_Transmit(&spi, data, 100, 0), HAL_TIMEOUT);
    ck_assert_int_eq(HAL_SPI_Transmit(&spi, data, 2, 0), HAL_OK);
    HAL_Delay(0);
    ck_assert_int_eq(HAL_SPI_Transmit(&spi, data, 100, 1), HAL_OK); /* 0.8 ms, from the start of a tick */
    ck_assert_int_eq(HAL_SPI_Transmit(&spi, data, 100, 1), HAL_TIMEOUT);

    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, 0x78, 0x40, 1, data, 16, 0), HAL_ERROR);
    HAL_Delay(0);
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, 0x78, 0x40, 1, data, 80, 1), HAL_OK); /* 1.85 ms */
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, 0x78, 0x40, 1, data, 80, 1), HAL_ERROR);
}

START_TEST(a_port_is_dead_from_deinit_to_init)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    HAL_I2C_DeInit(&i2c);
    HAL_SPI_DeInit(&spi);
    ck_assert_int_eq(HAL_I2C_GetState(&i2c), HAL_I2C_STATE_RESET);
    ck_assert_int_eq(HAL_SPI_GetState(&spi), HAL_SPI_STATE_RESET);
    ck_assert_int_eq(HAL_I2C_Mem_Write(&i2c, 0x78, 0x00, 1, light_up, sizeof light_up, 10), HAL_BUSY);
    ck_assert_int_eq(HAL_SPI_Transmit_IT(&spi, data, 1), HAL_BUSY);
    ck_assert_int_eq(oledemu_register(oled, "display"), 0);
    assert_warned("after its DeInit");
    HAL_I2C_Init(&i2c);
    draw_by_i2c(0x78);
    ck_assert_uint_eq(first_column(oled), 0x35);
}

START_TEST(a_strict_board_needs_the_set_up)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.strict = true});
    i2c.Instance = I2C1;
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&i2c, 0x78, 1, 10), HAL_BUSY);
    HAL_I2C_Init(&i2c);
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&i2c, 0x78, 1, 10), HAL_ERROR);
    assert_warned("I2C1 has no pins");
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_8 | GPIO_PIN_9, .Mode = GPIO_MODE_AF_OD});
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&i2c, 0x78, 1, 10), HAL_OK);
    ck_assert_int_eq(HAL_I2C_Master_Transmit_DMA(&i2c, 0x78, data, 1), HAL_ERROR);
    ck_assert_uint_eq(i2c.ErrorCode, HAL_I2C_ERROR_DMA);
}

/* 128 bytes take 2.9 ms, so the change after 1 ms misses column 0 and reaches column 127. */
START_TEST(dma_reads_its_buffer_as_it_sends)
{
    DMA_HandleTypeDef channel = {0};
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.background = true});
    __HAL_LINKDMA(&i2c, hdmatx, channel);
    HAL_DMA_Init(&channel);
    HAL_I2C_Mem_Write(&i2c, 0x78, 0x00, 1, light_up, sizeof light_up, 10);
    HAL_I2C_Mem_Write_DMA(&i2c, 0x78, 0x40, 1, data, 128);
    HAL_Delay(0);
    ck_assert_int_eq(channel.State, HAL_DMA_STATE_BUSY);
    memset(data, 0xFF, 128);
    HAL_Delay(3);
    ck_assert_int_eq(channel.State, HAL_DMA_STATE_READY);
    ck_assert_uint_eq(first_column(oled), 0x35);
    ck_assert_int_eq(oledemu_pixel(oled, 127, 0), 1);
    assert_warned("changed a buffer");
}

START_TEST(circular_dma_sends_until_it_is_stopped)
{
    DMA_HandleTypeDef channel = {.Init.Mode = DMA_CIRCULAR};
    connect_display(OLEDEMU_SPI4, (oledemu_wiring_t){.dc = OLEDEMU_GPIO(GPIOA, GPIO_PIN_12), .background = true});
    __HAL_LINKDMA(&spi, hdmatx, channel);
    HAL_SPI_Transmit(&spi, light_up, sizeof light_up, 10);
    HAL_GPIO_WritePin(DC, GPIO_PIN_SET);
    HAL_SPI_Transmit_DMA(&spi, data, 128);
    HAL_Delay(4);
    data[0] = 0x81;
    HAL_Delay(4);
    HAL_SPI_DMAStop(&spi);
    HAL_Delay(10);
    ck_assert_uint_eq(completions, 9); /* of 1.024 ms each */
    ck_assert_uint_eq(first_column(oled), 0x81);
    assert_not_warned();
}

/* The call takes 1 us and the pin 0.25 us, and the first bit starts after 0.5 us: CS# rises in the second byte. */
START_TEST(cs_that_rises_inside_a_byte_is_found)
{
    oledemu_wiring_t wiring = spi_wiring(16000000);
    wiring.background = true;
    connect_display(OLEDEMU_SPI4, wiring);
    HAL_GPIO_WritePin(CS, GPIO_PIN_RESET);
    HAL_SPI_Transmit_DMA(&spi, (uint8_t[]){0xAF, 0xA7}, 2);
    oledemu_stm32_idle(750 * OLEDEMU_NS);
    HAL_GPIO_WritePin(CS, GPIO_PIN_SET);
    HAL_Delay(1);
    ck_assert_int_eq(oledemu_register(oled, "display"), 1);
    ck_assert(oledemu_found(oled, "bus.partial-byte"));
}

START_TEST(nine_bits_may_be_packed_in_bytes)
{
    const uint16_t words[] = {LIGHT_UP, 0xE3, 0xE3, 0x135};
    uint8_t packed[9] = {0};
    for (unsigned bit = 0; bit < 72; bit++)
        packed[bit / 8] |= (words[bit / 9] >> (8 - bit % 9) & 1) << (7 - bit % 8);
    connect_display(OLEDEMU_SPI3, (oledemu_wiring_t){0});
    for (size_t i = 0; i < sizeof packed; i++)
        HAL_SPI_Transmit(&spi, packed + i, 1, 10);
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
}

START_TEST(a_recording_has_bytes_for_clean_spi)
{
    const char *path = scratch_path("spi.oled");
    oledemu_t *recorded = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_SPI4});
    oledemu_wiring_t wiring = spi_wiring(16000000);
    oledemu_record(recorded, path);
    oledemu_connect(recorded, &wiring);
    for (size_t i = 0; i < sizeof data; i++)
        data[i] = (uint8_t)(i * 37);
    HAL_GPIO_WritePin(DC, GPIO_PIN_SET);
    for (unsigned i = 0; i < 40; i++) { /* every other one is for another device */
        HAL_GPIO_WritePin(CS, i % 2);
        HAL_SPI_Transmit(&spi, data, sizeof data, 10);
    }
    oledemu_free(recorded);
    struct stat status;
    ck_assert_int_eq(stat(path, &status), 0);
    ck_assert(status.st_size > 20 * 1024 && status.st_size < 4 * 20 * 1024);
}

START_TEST(touch_interrupts_and_is_read)
{
    uint8_t point[5];
    i2c.Init.ClockSpeed = 100000;
    connect_touch_module((oledemu_wiring_t){.touch_int = OLEDEMU_GPIO(GPIOC, GPIO_PIN_3)});
    HAL_Delay(400);
    ck_assert(HAL_GPIO_ReadPin(INT) && !touches);
    oledemu_touch(oled, 100, 20);
    for (uint32_t began_ms = HAL_GetTick(); HAL_GPIO_ReadPin(INT);)
        ck_assert_uint_lt(HAL_GetTick() - began_ms, 100);
    HAL_Delay(1);
    ck_assert_uint_eq(touches, 1);
    ck_assert_int_eq(HAL_I2C_Mem_Read(&i2c, 0x70, 0x02, I2C_MEMADD_SIZE_8BIT, point, sizeof point, 10), HAL_OK);
    ck_assert(point[0] == 1 && point[2] == 100 && point[4] == 20);
}

static void blink_for_ever(void)
{
    for (;;)
        HAL_Delay(HAL_MAX_DELAY);
}

static void draw_for_ever(void)
{
    for (;;)
        draw_by_i2c(0x78);
}

START_TEST(time_moves_so_that_every_wait_ends)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    HAL_Delay(10);
    ck_assert_uint_eq(oledemu_now(oled), 11 * OLEDEMU_MS);
    while (HAL_GetTick() < 50)
        ;
    ck_assert_uint_eq(oledemu_now(oled), 50 * OLEDEMU_MS);
    ck_assert(!oledemu_run(blink_for_ever, OLEDEMU_S));
    ck_assert_uint_eq(oledemu_now(oled), 1050 * OLEDEMU_MS);
    ck_assert(!oledemu_run(draw_for_ever, OLEDEMU_S));
    ck_assert_uint_eq(oledemu_now(oled) / OLEDEMU_MS, 3050);
    HAL_Delay(HAL_MAX_DELAY);
    ck_assert_uint_eq(HAL_GetTick(), 3050);
}

SUITE(stm32, i2c_draws_and_takes_its_time, i2c_fails_as_the_hal_does, two_displays_share_a_bus,
      spi_settings_reach_the_checks, nine_bits_drive_three_wires, a_chain_of_callbacks_ends_inside_its_call,
      in_the_background_cs_can_rise_too_soon, timeouts_count_whole_ticks, a_port_is_dead_from_deinit_to_init,
      a_strict_board_needs_the_set_up, dma_reads_its_buffer_as_it_sends, circular_dma_sends_until_it_is_stopped,
      cs_that_rises_inside_a_byte_is_found, nine_bits_may_be_packed_in_bytes, a_recording_has_bytes_for_clean_spi,
      touch_interrupts_and_is_read, time_moves_so_that_every_wait_ends)
