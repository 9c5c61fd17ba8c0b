/* hardware/dma.h: a channel writes to the data register of an I2C or SPI port, or copies memory. It is done when its
 * last word is in the port's FIFO, which is before that word is on the wire. */
#ifndef OLEDEMU_PICO_DMA_H
#define OLEDEMU_PICO_DMA_H

#include "frontend/stand-ins/pico/oledemu_pico.h"

#ifdef __cplusplus
extern "C" {
#endif

#define NUM_DMA_CHANNELS 12U

typedef enum dma_channel_transfer_size { DMA_SIZE_8, DMA_SIZE_16, DMA_SIZE_32 } dma_channel_transfer_size_t;

typedef struct {
    dma_channel_transfer_size_t size;
    bool read_increment, write_increment;
    uint dreq, chain_to;
} dma_channel_config, dma_channel_config_t;

/* Each has the channels whose interrupt is being handled. They are cleared after the handler, whatever it writes. */
typedef struct {
    volatile uint32_t ints0, ints1;
} dma_hw_t;

extern dma_hw_t oledemu_pico_dma;
#define dma_hw (&oledemu_pico_dma)

#define channel_config_set_transfer_data_size(config, value) ((void)((config)->size = (value)))
#define channel_config_set_read_increment(config, value) ((void)((config)->read_increment = (value)))
#define channel_config_set_write_increment(config, value) ((void)((config)->write_increment = (value)))
#define channel_config_set_dreq(config, value) ((void)((config)->dreq = (value)))
#define channel_config_set_chain_to(config, value) ((void)((config)->chain_to = (value)))

int dma_claim_unused_channel(bool required);
void dma_channel_claim(uint channel);
void dma_channel_unclaim(uint channel);
dma_channel_config dma_channel_get_default_config(uint channel);
dma_channel_config dma_get_channel_config(uint channel);

void dma_channel_configure(uint channel, const dma_channel_config *config, const volatile void *to,
                           const volatile void *from, uint count, bool trigger);
void dma_channel_set_config(uint channel, const dma_channel_config *config, bool trigger);
void dma_channel_set_read_addr(uint channel, const volatile void *from, bool trigger);
void dma_channel_set_write_addr(uint channel, const volatile void *to, bool trigger);
void dma_channel_set_trans_count(uint channel, uint32_t count, bool trigger);
void dma_channel_transfer_from_buffer_now(uint channel, const volatile void *from, uint32_t count);
void dma_start_channel_mask(uint32_t channels);
void dma_channel_abort(uint channel);
bool dma_channel_is_busy(uint channel);
void dma_channel_wait_for_finish_blocking(uint channel);

void dma_irqn_set_channel_enabled(uint irq_index, uint channel, bool enabled);
bool dma_irqn_get_channel_status(uint irq_index, uint channel);
void dma_irqn_acknowledge_channel(uint irq_index, uint channel);

#define dma_channel_set_transfer_count dma_channel_set_trans_count
#define dma_channel_start(channel) dma_start_channel_mask(1U << (channel))
#define dma_channel_set_irq0_enabled(channel, enabled) dma_irqn_set_channel_enabled(0, channel, enabled)
#define dma_channel_set_irq1_enabled(channel, enabled) dma_irqn_set_channel_enabled(1, channel, enabled)
#define dma_channel_get_irq0_status(channel) dma_irqn_get_channel_status(0, channel)
#define dma_channel_get_irq1_status(channel) dma_irqn_get_channel_status(1, channel)
#define dma_channel_acknowledge_irq0(channel) dma_irqn_acknowledge_channel(0, channel)
#define dma_channel_acknowledge_irq1(channel) dma_irqn_acknowledge_channel(1, channel)

#ifdef __cplusplus
}
#endif
#endif
