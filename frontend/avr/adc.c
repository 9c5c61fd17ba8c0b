/* The ADC, after the ATmega328P datasheet's chapter on it. AREF and AVCC are at the board's supply. */
#include "frontend/avr/mcu.h"

enum { ADEN = 0x80, ADSC = 0x40, ADATE = 0x20, ADIF = 0x10, ADIE = 0x08, ADPS = 0x07 }; /* ADCSRA */
enum { STEPS = 1024, CONVERSION_CLOCKS = 13, FIRST_CONVERSION_CLOCKS = 25, LEFT_ADJUSTMENT = 6 };
enum { SENSOR_AT_25_DEGREES_MV = 314 };

/* A pin that nothing drives is at the level that the port would read. */
static int32_t channel_mv(mcu_t *mcu, unsigned channel)
{
    int place = pinout_adc_place(mcu, channel);
    int32_t millivolts = inputs_millivolts(&mcu->outside.inputs, place, cpu_now_ps(mcu));
    if (place >= PORT_PLACES || !port_at(mcu, place)->io)
        return millivolts == UNDRIVEN ? 0 : millivolts;
    if (millivolts != UNDRIVEN && !ports_is_output(mcu, place))
        return millivolts;
    return ports_level(mcu, place) ? mcu->outside.board.supply_mv : 0;
}

static int32_t input_mv(mcu_t *mcu, avr_adc_mux_t input)
{
    switch (input.kind) {
    case ADC_MUX_SINGLE:
        return channel_mv(mcu, input.src);
    case ADC_MUX_REF:
        return (int32_t)input.src;
    case ADC_MUX_TEMP:
        return SENSOR_AT_25_DEGREES_MV;
    case ADC_MUX_DIFF:
        return (channel_mv(mcu, input.src) - channel_mv(mcu, input.diff)) * (input.gain ? input.gain : 1);
    default:
        return 0;
    }
}

/* A difference is given in two's complement, except on a chip that has a BIN bit which is clear. */
static uint16_t sample(mcu_t *mcu)
{
    avr_adc_t *io = mcu->adc.io;
    avr_adc_mux_t input = io->muxmode[avr_regbit_get_array(mcu->avr, io->mux, LENGTH(io->mux))];
    size_t choice = avr_regbit_get_array(mcu->avr, io->ref, LENGTH(io->ref));
    int32_t reference_mv = choice < LENGTH(io->ref_values) ? io->ref_values[choice] : ADC_VREF_V256;
    bool is_signed = input.kind == ADC_MUX_DIFF && (!io->bin.reg || avr_regbit_get(mcu->avr, io->bin));
    int32_t least = is_signed ? -STEPS / 2 : 0, limit = least + STEPS;
    int32_t steps =
        input_mv(mcu, input) * limit / (reference_mv > ADC_VREF_AVCC ? reference_mv : mcu->outside.board.supply_mv);
    return (uint16_t)((steps < least ? least : steps < limit ? steps : limit - 1) & (STEPS - 1));
}

static avr_cycle_count_t end_conversion(avr_t *avr, avr_cycle_count_t when, void *context);

static void start_conversion(mcu_t *mcu)
{
    adc_t *adc = &mcu->adc;
    uint8_t *control = &mcu->avr->data[adc->io->r_adcsra];
    unsigned prescaler_log2 = *control & ADPS ? *control & ADPS : 1;
    avr_cycle_count_t clocks = adc->has_converted ? CONVERSION_CLOCKS : FIRST_CONVERSION_CLOCKS;
    *control |= ADSC;
    adc->sample = sample(mcu);
    adc->has_converted = true;
    avr_cycle_timer_register(mcu->avr, clocks << prescaler_log2, end_conversion, mcu);
}

static bool runs_freely(const mcu_t *mcu)
{
    return !avr_regbit_get_array(mcu->avr, mcu->adc.io->adts, LENGTH(mcu->adc.io->adts));
}

static avr_cycle_count_t end_conversion(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    mcu_t *mcu = context;
    adc_t *adc = &mcu->adc;
    adc->result = adc->sample;
    avr->data[adc->io->r_adcsra] &= (uint8_t)~ADSC;
    interrupt_request(mcu, &adc->io->adc, true);
    if (avr->data[adc->io->r_adcsra] & ADATE && runs_freely(mcu))
        start_conversion(mcu);
    return 0;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    mcu_t *mcu = context;
    uint8_t old = avr->data[address];
    if (address == mcu->adc.io->r_adcsra) {
        uint8_t kept = old & (uint8_t)((value & ADIF ? 0 : ADIF) | (value & ADEN ? ADSC : 0));
        interrupts_write_enables(avr, address, (uint8_t)((value & ~(ADIF | ADSC)) | kept), mcu);
        mcu->adc.has_converted &= (old & value & ADEN) != 0;
        if (!(value & ADEN))
            avr_cycle_timer_cancel(avr, end_conversion, mcu);
        else if (value & ADSC && !(old & ADSC))
            start_conversion(mcu);
    } else {
        avr->data[address] = value;
    }
    if (avr->data[mcu->adc.io->r_adcsra] & ADATE && !runs_freely(mcu))
        gaps_name(mcu, "the ADC's automatic trigger");
}

static uint8_t read_result(avr_t *avr, avr_io_addr_t address, void *context)
{
    const adc_t *adc = &((mcu_t *)context)->adc;
    unsigned result = (unsigned)adc->result << (avr_regbit_get(avr, adc->io->adlar) ? LEFT_ADJUSTMENT : 0);
    return (uint8_t)(address == adc->io->r_adch ? result >> 8 : result);
}

/* ADC noise reduction is sleep mode 1, and entering it starts a conversion. */
void adc_notice_sleep(mcu_t *mcu)
{
    unsigned bits = mcu->chip->sleep_mode_bits, mode = mcu->avr->data[mcu->chip->sleep_register] & bits;
    if (mcu->adc.io && mode == (bits & -bits) && (mcu->avr->data[mcu->adc.io->r_adcsra] & (ADEN | ADSC)) == ADEN)
        start_conversion(mcu);
}

void adc_connect(mcu_t *mcu)
{
    avr_adc_t *io = mcu->adc.io = cpu_peripheral(mcu, "adc", NULL);
    if (!io)
        return;
    cpu_take_register(mcu, io->r_admux, NULL, NULL, mcu);
    cpu_take_register(mcu, io->r_adcsra, NULL, write_control, mcu);
    cpu_take_register(mcu, io->r_adcsrb, NULL, write_control, mcu);
    cpu_take_register(mcu, io->r_adcl, read_result, NULL, mcu);
    cpu_take_register(mcu, io->r_adch, read_result, NULL, mcu);
}
