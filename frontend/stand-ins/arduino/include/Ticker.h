/* Ticker, of the ESP32 and the ESP8266: a function that is called at an interval, or once. */
#ifndef OLEDEMU_TICKER_H
#define OLEDEMU_TICKER_H

#include "Arduino.h"

#include <functional>

class Ticker
{
  public:
    ~Ticker() { detach(); }

    /* The function may be followed by its argument. */
    template <class... Call> void attach(double period_s, Call... call) { start(period_s * 1e6, true, call...); }
    template <class... Call> void attach_ms(double period_ms, Call... call) { start(period_ms * 1e3, true, call...); }
    template <class... Call> void once(double delay_s, Call... call) { start(delay_s * 1e6, false, call...); }
    template <class... Call> void once_ms(double delay_ms, Call... call) { start(delay_ms * 1e3, false, call...); }

    bool active() const { return is_active; }
    void detach()
    {
        is_active = false;
        oledemu_core_set_timer(this, nullptr, 0, false);
    }

  private:
    std::function<void()> callback;
    bool is_active = false, is_repeating = false;

    /* The callback may attach another in its own place, so a copy of it is called. */
    static void fire(void *owner)
    {
        Ticker *ticker = static_cast<Ticker *>(owner);
        ticker->is_active = ticker->is_repeating;
        std::function<void()>(ticker->callback)();
    }

    template <class Function, class... Argument>
    void start(double period_us, bool repeats, Function function, Argument... argument)
    {
        callback = [=] { function(argument...); };
        is_active = true;
        is_repeating = repeats;
        oledemu_core_set_timer(this, fire, uint64_t(llround(period_us)), repeats);
    }
};

#endif
