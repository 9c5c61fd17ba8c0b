#include "frontend/session/doubt.h"

#include "frontend/session/test_card.h"

/* Only which pixels are dark is compared, since a gray table may be the code's own. */
static bool shows_test_card(oledemu_t *oled)
{
    uint8_t card[MAX_PIXELS], glass[MAX_PIXELS];
    size_t count = (size_t)oledemu_width(oled) * oledemu_height(oled);
    test_card_paint(oledemu_width(oled), oledemu_height(oled), oledemu_max_level(oled), card);
    oledemu_pixels(oled, glass, sizeof glass);
    bool is_upright = true, is_turned = true;
    for (size_t i = 0; i < count; i++) {
        is_upright &= !glass[i] == !card[i];
        is_turned &= !glass[count - 1 - i] == !card[i];
    }
    return is_upright || is_turned;
}

bool session_has_verdict(const session_t *session, error_text_t *error)
{
    oledemu_t *oled = session->oled;
    if (!inspect_has_gap(oled) || session->stopped)
        return true;
    bool needs_card = session->is_code && !session->options->no_test_card;
    if (inspect_state(oled).lit && (!needs_card || (session->has_test_card && shows_test_card(oled))))
        return true;
    return fail(error,
                "%s: the code is not judged. Only a part of it could be read, and that part does not give the right "
                "picture.\nSupply what the warnings above ask for.",
                session->name);
}
