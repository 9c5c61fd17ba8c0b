/* The bits of one SPI transaction, as words for the board. Not installed. */
#ifndef OLEDEMU_STAND_INS_ESP_IDF_SPI_BITS_H
#define OLEDEMU_STAND_INS_ESP_IDF_SPI_BITS_H

#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_spi.h"
#include "frontend/stand-ins/esp-idf/sdk.h"

/* Fills in the words and the format of the transfer. With DMA, plain bytes are read from the firmware's buffer as the
 * wire reaches them. Anything else is copied, and the result is then the copy, for sdk_free() after the transfer. */
void *sdk_spi_lay_out(const spi_device_interface_config_t *config, const spi_transaction_t *transaction, bool has_dma,
                      transfer_t *transfer);

/* No module drives MISO, so what comes back is a pin at rest. */
void sdk_spi_receive(const spi_device_interface_config_t *config, spi_transaction_t *transaction);

#endif
