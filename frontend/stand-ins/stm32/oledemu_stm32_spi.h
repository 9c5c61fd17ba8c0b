/* The SPI part of oledemu_stm32.h. */
#ifndef OLEDEMU_STM32_SPI_H
#define OLEDEMU_STM32_SPI_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char no_registers;
} SPI_TypeDef;

extern SPI_TypeDef oledemu_stm32_spis[6];

#define SPI1 (&oledemu_stm32_spis[0])
#define SPI2 (&oledemu_stm32_spis[1])
#define SPI3 (&oledemu_stm32_spis[2])
#define SPI4 (&oledemu_stm32_spis[3])
#define SPI5 (&oledemu_stm32_spis[4])
#define SPI6 (&oledemu_stm32_spis[5])

#define SPI_MODE_SLAVE 0U
#define SPI_MODE_MASTER 0x104U
#define SPI_DIRECTION_2LINES 0U
#define SPI_DIRECTION_2LINES_TXONLY 0x20000U
#define SPI_DIRECTION_2LINES_RXONLY 0x400U
#define SPI_DIRECTION_1LINE 0x8000U
#define SPI_DATASIZE_4BIT 0x300U
#define SPI_DATASIZE_8BIT 0x700U
#define SPI_DATASIZE_9BIT 0x800U
#define SPI_DATASIZE_16BIT 0xF00U
#define SPI_POLARITY_LOW 0U
#define SPI_POLARITY_HIGH 2U
#define SPI_PHASE_1EDGE 0U
#define SPI_PHASE_2EDGE 1U
#define SPI_NSS_SOFT 0x200U
#define SPI_NSS_HARD_INPUT 0U
#define SPI_NSS_HARD_OUTPUT 0x40000U
#define SPI_NSS_PULSE_DISABLE 0U
#define SPI_NSS_PULSE_ENABLE 8U
#define SPI_FIRSTBIT_MSB 0U
#define SPI_FIRSTBIT_LSB 0x80U
#define SPI_TIMODE_DISABLE 0U
#define SPI_CRCCALCULATION_DISABLE 0U
#define SPI_CRC_LENGTH_DATASIZE 0U
#define SPI_BAUDRATEPRESCALER_2 0x00U
#define SPI_BAUDRATEPRESCALER_4 0x08U
#define SPI_BAUDRATEPRESCALER_8 0x10U
#define SPI_BAUDRATEPRESCALER_16 0x18U
#define SPI_BAUDRATEPRESCALER_32 0x20U
#define SPI_BAUDRATEPRESCALER_64 0x28U
#define SPI_BAUDRATEPRESCALER_128 0x30U
#define SPI_BAUDRATEPRESCALER_256 0x38U

#define HAL_SPI_ERROR_NONE 0x00U
#define HAL_SPI_ERROR_DMA 0x10U
#define HAL_SPI_ERROR_FLAG 0x20U

typedef enum {
    HAL_SPI_STATE_RESET,
    HAL_SPI_STATE_READY,
    HAL_SPI_STATE_BUSY,
    HAL_SPI_STATE_BUSY_TX,
    HAL_SPI_STATE_BUSY_RX,
    HAL_SPI_STATE_BUSY_TX_RX,
    HAL_SPI_STATE_ERROR,
} HAL_SPI_StateTypeDef;

typedef struct {
    uint32_t Mode, Direction, DataSize, CLKPolarity, CLKPhase, NSS, BaudRatePrescaler, FirstBit, TIMode, CRCCalculation,
        CRCPolynomial, CRCLength, NSSPMode;
    uint32_t NSSPolarity, FifoThreshold, TxCRCInitializationPattern, RxCRCInitializationPattern, MasterSSIdleness,
        MasterInterDataIdleness, MasterReceiverAutoSusp, MasterKeepIOState, IOSwap;
} SPI_InitTypeDef;

/* One that is all zero is ready unless the board is strict. It sends 8 bits in mode 0, the top one first. */
typedef struct __SPI_HandleTypeDef { /* NOLINT(bugprone-reserved-identifier): the HAL's name. */
    SPI_TypeDef *Instance;
    SPI_InitTypeDef Init;
    volatile HAL_SPI_StateTypeDef State;
    volatile uint32_t ErrorCode;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
    HAL_LockTypeDef Lock;
    bool oledemu_was_stopped;
} SPI_HandleTypeDef;

#define SPI_FLAG_TXE 0x02U
#define SPI_FLAG_BSY 0x80U

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the HAL's name. */
FlagStatus __HAL_SPI_GET_FLAG(const SPI_HandleTypeDef *handle, uint32_t flag);

void HAL_SPI_MspInit(SPI_HandleTypeDef *handle);
void HAL_SPI_MspDeInit(SPI_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *handle);
HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *handle);
HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *handle);
uint32_t HAL_SPI_GetError(const SPI_HandleTypeDef *handle);

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count,
                                   uint32_t timeout_ms);
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                          uint16_t count, uint32_t timeout_ms);

HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count);
HAL_StatusTypeDef HAL_SPI_Receive_IT(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count);
HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                             uint16_t count);

/* A channel in DMA_CIRCULAR mode sends its buffer again and again. */
HAL_StatusTypeDef HAL_SPI_Transmit_DMA(SPI_HandleTypeDef *handle, const uint8_t *words, uint16_t count);
HAL_StatusTypeDef HAL_SPI_Receive_DMA(SPI_HandleTypeDef *handle, uint8_t *words, uint16_t count);
HAL_StatusTypeDef HAL_SPI_TransmitReceive_DMA(SPI_HandleTypeDef *handle, const uint8_t *sent, uint8_t *received,
                                              uint16_t count);
HAL_StatusTypeDef HAL_SPI_Abort(SPI_HandleTypeDef *handle);
#define HAL_SPI_DMAStop HAL_SPI_Abort

void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *handle);
void HAL_SPI_RxCpltCallback(SPI_HandleTypeDef *handle);
void HAL_SPI_TxRxCpltCallback(SPI_HandleTypeDef *handle);
void HAL_SPI_ErrorCallback(SPI_HandleTypeDef *handle); /* never called, as nothing answers on SPI */

#ifdef __cplusplus
}
#endif
#endif
