/* The ATmega32U4's USB controller, after its datasheet's "USB Device Operating modes", with a computer on the cable.
 *
 * The computer takes the device for a CDC serial port on interface 0, and opens it as soon as the firmware answers, so
 * that no early text is lost. It reads no descriptors: it uses the first bulk endpoint in each direction. */
#include "frontend/avr/mcu.h"

#include <string.h>

enum { UHWCON = 0xD7, USBCON, USBSTA, USBINT };
enum { UDCON = 0xE0, UDINT, UDIEN, UDADDR, UDFNUML, UDFNUMH };
enum { UEINTX = 0xE8, UENUM, UERST, UECONX, UECFG0X, UECFG1X, UESTA0X, UESTA1X, UEIENX, UEDATX, UEBCLX, UEBCHX, UEINT };

enum { USBE_BIT = 7, USBE = 0x80, FRZCLK = 0x20, VBUS = 0x01, DETACH = 0x01, EORSTI = 0x08, SOFI = 0x04 };
enum { FIFOCON = 0x80, RWAL = 0x20, RXSTPI = 0x08, RXOUTI = 0x04, TXINI = 0x01 }; /* UEINTX */
enum { STALLRQ = 0x20, EPEN = 0x01, ALLOC = 0x02, CFGOK = 0x80, EPDIR_IN = 0x01, EPTYPE = 0xC0, BULK = 0x80 };
enum { GENERAL_VECTOR = 10, ENDPOINT_VECTOR = 11, SETUP_BYTES = 8, LENGTH_FIELD = 6, FRAMES_A_SECOND = 1000 };

/* Each is a setup packet and then its data, from USB 2.0's "Standard Device Requests" and the CDC PSTN subclass. */
static const uint8_t requests[][SETUP_BYTES + 7] = {
    {0x00, 0x05, 1},                                           /* SET_ADDRESS */
    {0x00, 0x09, 1},                                           /* SET_CONFIGURATION */
    {0x21, 0x20, 0, 0, 0, 0, 7, 0, 0x80, 0x25, 0, 0, 0, 0, 8}, /* SET_LINE_CODING: 9600 baud, 8N1 */
    {0x21, 0x22, 3},                                           /* SET_CONTROL_LINE_STATE: DTR and RTS */
};

static bool is_ready(const endpoint_t *endpoint)
{
    return endpoint->control & EPEN && endpoint->size & ALLOC;
}

static unsigned bank_bytes(const endpoint_t *endpoint)
{
    unsigned bytes = 8U << (endpoint->size >> 4 & 7);
    return bytes < USB_BANK_BYTES ? bytes : USB_BANK_BYTES;
}

static bool sends(const endpoint_t *endpoint)
{
    return endpoint->type & EPDIR_IN;
}

static endpoint_t *find_bulk(usb_t *usb, uint8_t direction)
{
    for (endpoint_t *endpoint = usb->endpoints; endpoint < usb->endpoints + USB_ENDPOINTS; endpoint++)
        if (is_ready(endpoint) && (endpoint->type & (EPTYPE | EPDIR_IN)) == (BULK | direction))
            return endpoint;
    return NULL;
}

static uint8_t interrupting_endpoints(const usb_t *usb)
{
    uint8_t bits = 0;
    for (unsigned i = 0; i < USB_ENDPOINTS; i++)
        if (usb->endpoints[i].flags & usb->endpoints[i].enables & (RXSTPI | RXOUTI | TXINI))
            bits |= (uint8_t)(1U << i);
    return bits;
}

static void request_interrupts(mcu_t *mcu)
{
    interrupt_request(mcu, &mcu->usb.general, mcu->avr->data[UDINT] & mcu->avr->data[UDIEN]);
    interrupt_request(mcu, &mcu->usb.endpoint, interrupting_endpoints(&mcu->usb));
}

static void receive(endpoint_t *endpoint, const uint8_t *bytes, unsigned count, uint8_t flags)
{
    memcpy(endpoint->bank, bytes, count);
    endpoint->filled = count;
    endpoint->taken = 0;
    endpoint->flags |= flags;
}

/* Moves the present request on, now that the firmware has cleared these flags of endpoint 0. */
static void continue_request(usb_t *usb, uint8_t cleared)
{
    endpoint_t *endpoint = usb->endpoints;
    if ((usb->stage == USB_STATUS && cleared & TXINI) || (usb->stage != USB_IDLE && endpoint->control & STALLRQ)) {
        usb->requests_done++;
        usb->stage = USB_IDLE;
    }
    endpoint->control &= (uint8_t)~STALLRQ;
    if (usb->requests_done == LENGTH(requests) || !is_ready(endpoint))
        return;
    const uint8_t *request = requests[usb->requests_done];
    if (usb->stage == USB_IDLE) {
        receive(endpoint, request, SETUP_BYTES, RXSTPI);
        usb->stage = USB_SETUP;
    } else if (usb->stage == USB_SETUP && cleared & RXSTPI && request[LENGTH_FIELD]) {
        receive(endpoint, request + SETUP_BYTES, request[LENGTH_FIELD], RXOUTI);
        usb->stage = USB_DATA;
    } else if (cleared & (usb->stage == USB_SETUP ? RXSTPI : RXOUTI)) {
        usb->stage = USB_STATUS;
    }
}

/* The computer takes a bank as soon as the firmware lets go of it. */
static void free_bank(mcu_t *mcu, endpoint_t *endpoint)
{
    for (unsigned i = 0; endpoint == find_bulk(&mcu->usb, EPDIR_IN) && i < endpoint->filled; i++)
        serial_print(mcu, endpoint->bank[i]);
    endpoint->filled = endpoint->taken = 0;
    endpoint->flags = sends(endpoint) ? FIFOCON | TXINI : 0;
}

static void write_flags(mcu_t *mcu, endpoint_t *endpoint, uint8_t value)
{
    uint8_t cleared = endpoint->flags & (uint8_t)~value;
    endpoint->flags &= value;
    if (endpoint == mcu->usb.endpoints) {
        endpoint->flags |= TXINI;
        continue_request(&mcu->usb, cleared);
    } else if (cleared & FIFOCON) {
        free_bank(mcu, endpoint);
    }
}

static avr_cycle_count_t start_frame(avr_t *avr, avr_cycle_count_t when, void *context)
{
    mcu_t *mcu = context;
    if (!mcu->is_deeply_asleep) {
        avr->data[UDFNUMH] = (avr->data[UDFNUMH] + (++avr->data[UDFNUML] == 0)) & 7;
        avr->data[UDINT] |= SOFI;
        request_interrupts(mcu);
    }
    return when + avr->frequency / FRAMES_A_SECOND;
}

/* The computer resets a device that has just been attached. */
static void follow_attachment(mcu_t *mcu)
{
    avr_t *avr = mcu->avr;
    usb_t *usb = &mcu->usb;
    bool is_attached = (avr->data[USBCON] & (USBE | FRZCLK)) == USBE && !(avr->data[UDCON] & DETACH);
    if (is_attached == usb->is_attached)
        return;
    usb->is_attached = is_attached;
    usb->requests_done = 0;
    usb->stage = USB_IDLE;
    memset(usb->endpoints, 0, sizeof usb->endpoints);
    avr_cycle_timer_cancel(avr, start_frame, mcu);
    if (is_attached) {
        avr->data[UDINT] |= EORSTI;
        avr_cycle_timer_register(avr, avr->frequency / FRAMES_A_SECOND, start_frame, mcu);
    }
}

static endpoint_t *chosen_endpoint(mcu_t *mcu)
{
    return &mcu->usb.endpoints[mcu->avr->data[UENUM] % USB_ENDPOINTS];
}

static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    mcu_t *mcu = context;
    endpoint_t *endpoint = chosen_endpoint(mcu);
    switch (address) {
    case UEINTX:
        write_flags(mcu, endpoint, value);
        break;
    case UEDATX:
        if (sends(endpoint) && endpoint->filled < bank_bytes(endpoint))
            endpoint->bank[endpoint->filled++] = value;
        break;
    case UEIENX:
        endpoint->enables = value;
        break;
    case UECONX:
        endpoint->control = value & (STALLRQ | EPEN);
        break;
    case UECFG0X:
        endpoint->type = value;
        break;
    case UECFG1X:
        endpoint->size = value;
        endpoint->filled = 0;
        free_bank(mcu, endpoint);
        break;
    default:
        avr->data[address] = address == UDINT || address == USBINT ? avr->data[address] & value : value;
        follow_attachment(mcu);
    }
    if (mcu->usb.is_attached)
        continue_request(&mcu->usb, 0);
    request_interrupts(mcu);
}

static uint8_t read_register(avr_t *avr, avr_io_addr_t address, void *context)
{
    mcu_t *mcu = context;
    endpoint_t *endpoint = chosen_endpoint(mcu);
    unsigned count = endpoint->filled - endpoint->taken;
    switch (address) {
    case USBSTA:
        return VBUS;
    case UEINTX:
        return endpoint->flags | ((sends(endpoint) ? count < bank_bytes(endpoint) : count > 0) ? RWAL : 0);
    case UEDATX:
        return count ? endpoint->bank[endpoint->taken++] : 0;
    case UEBCLX:
        return (uint8_t)count;
    case UEBCHX:
        return (uint8_t)(count >> 8);
    case UEIENX:
        return endpoint->enables;
    case UECONX:
        return endpoint->control;
    case UECFG0X:
        return endpoint->type;
    case UECFG1X:
        return endpoint->size;
    case UESTA0X:
        return is_ready(endpoint) ? CFGOK : 0;
    case UEINT:
        return interrupting_endpoints(&mcu->usb);
    default:
        return avr->data[address];
    }
}

void usb_feed(mcu_t *mcu)
{
    endpoint_t *endpoint = find_bulk(&mcu->usb, 0);
    if (mcu->usb.requests_done < LENGTH(requests) || !endpoint || endpoint->flags & FIFOCON)
        return;
    uint8_t packet[USB_BANK_BYTES];
    unsigned count = 0;
    while (count < bank_bytes(endpoint) && serial_input_next_ps(&mcu->outside.serial) <= mcu->live.now_ps)
        packet[count++] = serial_input_take(&mcu->outside.serial);
    receive(endpoint, packet, count, FIFOCON | RXOUTI);
    request_interrupts(mcu);
}

static void after_handler(avr_irq_t *irq, uint32_t is_running, void *context)
{
    (void)irq;
    if (!is_running)
        request_interrupts(context);
}

void usb_reset(mcu_t *mcu)
{
    if (!mcu->chip->has_usb)
        return;
    mcu->avr->data[USBCON] = FRZCLK;
    mcu->avr->data[UDCON] = DETACH;
    follow_attachment(mcu);
}

void usb_connect(mcu_t *mcu)
{
    usb_t *usb = &mcu->usb;
    if (!mcu->chip->has_usb)
        return;
    usb->general = (avr_int_vector_t){.vector = GENERAL_VECTOR, .enable = AVR_IO_REGBIT(USBCON, USBE_BIT)};
    usb->endpoint = (avr_int_vector_t){.vector = ENDPOINT_VECTOR, .enable = AVR_IO_REGBIT(USBCON, USBE_BIT)};
    interrupts_add(mcu, &usb->general);
    interrupts_add(mcu, &usb->endpoint);
    interrupt_on_return(mcu, &usb->general, after_handler);
    interrupt_on_return(mcu, &usb->endpoint, after_handler);
    for (unsigned address = UHWCON; address <= UEINT; address++)
        cpu_take_register(mcu, (avr_io_addr_t)address, read_register, write_register, mcu);
    /* After a reset, simavr's own controller would set these registers again. */
    ((avr_io_t *)cpu_peripheral(mcu, "usb", NULL))->reset = NULL;
}
