/* The I2C and SPI part of oledemu_pico.h. */
#ifndef OLEDEMU_PICO_BUSES_H
#define OLEDEMU_PICO_BUSES_H

#ifdef __cplusplus
extern "C" {
#endif

/* The stand-in cannot see the CPU write to a data register, so such code does not compile, rather than do nothing. */
#define OLEDEMU_FOR_DMA const volatile

enum {
    DREQ_SPI0_TX = 16,
    DREQ_SPI0_RX,
    DREQ_SPI1_TX,
    DREQ_SPI1_RX,
    DREQ_I2C0_TX = 32,
    DREQ_I2C0_RX,
    DREQ_I2C1_TX,
    DREQ_I2C1_RX,
    DREQ_FORCE = 63
};

typedef struct {
    uint32_t clock_hz;
    bool was_stopped, is_in_transfer;
} oledemu_pico_port_t;

/* ---- I2C ---- */

#define I2C_IC_DATA_CMD_CMD_BITS 0x100U
#define I2C_IC_DATA_CMD_STOP_BITS 0x200U
#define I2C_IC_DATA_CMD_RESTART_BITS 0x400U
#define I2C_IC_DATA_CMD_STOP_LSB 9U
#define I2C_IC_DATA_CMD_RESTART_LSB 10U
#define I2C_IC_STATUS_ACTIVITY_BITS 0x01U
#define I2C_IC_STATUS_TFNF_BITS 0x02U
#define I2C_IC_STATUS_TFE_BITS 0x04U
#define I2C_IC_STATUS_MST_ACTIVITY_BITS 0x20U
#define I2C_IC_RAW_INTR_STAT_TX_EMPTY_BITS 0x010U
#define I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS 0x040U
#define I2C_IC_RAW_INTR_STAT_STOP_DET_BITS 0x200U

/* The flags of raw_intr_stat are those of the last DMA transfer, and the next one clears them. */
typedef struct {
    volatile uint32_t enable, tar, dma_cr, dma_tdlr, intr_mask;
    volatile uint32_t status, raw_intr_stat, tx_abrt_source, clr_tx_abrt, clr_stop_det, clr_intr, txflr;
    OLEDEMU_FOR_DMA uint32_t data_cmd;
} i2c_hw_t;

typedef struct i2c_inst {
    oledemu_pico_port_t port;
    i2c_hw_t registers;
    i2c_hw_t *hw;
    bool restart_on_next;
} i2c_inst_t;

extern i2c_inst_t i2c0_inst, i2c1_inst;

#define i2c0 (&i2c0_inst)
#define i2c1 (&i2c1_inst)
#define i2c_default i2c0

i2c_hw_t *i2c_get_hw(i2c_inst_t *i2c);
uint i2c_get_index(const i2c_inst_t *i2c);
#define i2c_hw_index i2c_get_index
#define i2c_get_instance(index) ((index) ? i2c1 : i2c0)
#define i2c_get_dreq(i2c, is_tx) (DREQ_I2C0_TX + 2 * i2c_get_index(i2c) + !(is_tx))

uint i2c_init(i2c_inst_t *i2c, uint baudrate);
void i2c_deinit(i2c_inst_t *i2c);
uint i2c_set_baudrate(i2c_inst_t *i2c, uint baudrate);

/* Each gives the number of bytes, PICO_ERROR_GENERIC if nothing answers, or PICO_ERROR_TIMEOUT. */
int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop);
int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop);
int i2c_write_burst_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count);
int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop,
                         uint timeout_us);
int i2c_read_timeout_us(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop, uint timeout_us);
int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop,
                             absolute_time_t until);
int i2c_read_blocking_until(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop,
                            absolute_time_t until);

/* ---- SPI ---- */

typedef enum { SPI_CPOL_0, SPI_CPOL_1 } spi_cpol_t;
typedef enum { SPI_CPHA_0, SPI_CPHA_1 } spi_cpha_t;
typedef enum { SPI_LSB_FIRST, SPI_MSB_FIRST } spi_order_t;

#define SPI_SSPSR_TFE_BITS 0x01U
#define SPI_SSPSR_TNF_BITS 0x02U
#define SPI_SSPSR_BSY_BITS 0x10U
#define SPI_SSPICR_RORIC_BITS 0x01U

typedef struct {
    volatile uint32_t sr, icr, dmacr;
    OLEDEMU_FOR_DMA uint32_t dr;
} spi_hw_t;

typedef struct spi_inst {
    oledemu_pico_port_t port;
    spi_hw_t registers;
    uint word_bits;
    spi_cpol_t polarity;
    spi_cpha_t phase;
} spi_inst_t;

extern spi_inst_t oledemu_pico_spis[2];

#define spi0 (&oledemu_pico_spis[0])
#define spi1 (&oledemu_pico_spis[1])
#define spi_default spi0

spi_hw_t *spi_get_hw(spi_inst_t *spi);
uint spi_get_index(const spi_inst_t *spi);
#define spi_get_dreq(spi, is_tx) (DREQ_SPI0_TX + 2 * spi_get_index(spi) + !(is_tx))

uint spi_init(spi_inst_t *spi, uint baudrate);
void spi_deinit(spi_inst_t *spi);
uint spi_set_baudrate(spi_inst_t *spi, uint baudrate);
uint spi_get_baudrate(const spi_inst_t *spi);
void spi_set_format(spi_inst_t *spi, uint word_bits, spi_cpol_t polarity, spi_cpha_t phase, spi_order_t order);
bool spi_is_busy(const spi_inst_t *spi);
bool spi_is_writable(const spi_inst_t *spi);
int spi_write_blocking(spi_inst_t *spi, const uint8_t *bytes, size_t count);
int spi_write16_blocking(spi_inst_t *spi, const uint16_t *words, size_t count);
int spi_read_blocking(spi_inst_t *spi, uint8_t filler, uint8_t *bytes, size_t count);
int spi_write_read_blocking(spi_inst_t *spi, const uint8_t *sent, uint8_t *received, size_t count);

#ifdef __cplusplus
}
#endif
#endif
