/* FreeRTOS's event groups. The call that sets bits decides which waits end, so one bit can wake several tasks. */
#include "frontend/stand-ins/rtos/rtos.h"

#include <stdlib.h>

struct rtos_event_group {
    EventBits_t bits;
};

static EventGroupHandle_t created(EventGroupHandle_t group)
{
    if (!group)
        board_fail("the firmware uses an event group that it has not created");
    return group;
}

typedef struct {
    EventGroupHandle_t group;
    EventBits_t wanted;
    bool clears, wants_all;
    bool is_met;
    EventBits_t seen; /* when it was met */
} bits_wait_t;

static bool is_met(const void *wait)
{
    return ((const bits_wait_t *)wait)->is_met;
}

/* Returns the bits that the wait clears. */
static EventBits_t try_to_meet(bits_wait_t *wait)
{
    EventBits_t found = wait->group->bits & wait->wanted;
    wait->is_met = wait->wants_all ? found == wait->wanted : found != 0;
    wait->seen = wait->group->bits;
    return wait->is_met && wait->clears ? wait->wanted : 0;
}

EventGroupHandle_t xEventGroupCreate(void)
{
    return rtos_allocate(sizeof(struct rtos_event_group));
}

void vEventGroupDelete(EventGroupHandle_t group)
{
    free(group);
}

EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits)
{
    EventBits_t cleared = 0;
    created(group)->bits |= bits;
    for (board_task_t *task = board_first_task(); task; task = task->next) {
        bits_wait_t *wait = task->has_ended ? NULL : rtos_task_state(task)->bits_wait;
        if (wait && wait->group == group && !wait->is_met)
            cleared |= try_to_meet(wait);
    }
    EventBits_t left = group->bits &= ~cleared;
    board_poll();
    return left;
}

BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken)
{
    (void)woken;
    xEventGroupSetBits(group, bits);
    return pdPASS;
}

EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits)
{
    board_poll();
    EventBits_t before = created(group)->bits;
    group->bits &= ~bits;
    return before;
}

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clears, BaseType_t wants_all,
                                TickType_t ticks)
{
    bits_wait_t wait = {created(group), bits, .clears = clears, .wants_all = wants_all};
    board_poll();
    EventBits_t cleared = try_to_meet(&wait);
    group->bits &= ~cleared;
    rtos_task_state(NULL)->bits_wait = &wait;
    board_wait_for((board_wait_t){rtos_deadline(ticks), is_met, &wait, .frees_cpu = true});
    rtos_task_state(NULL)->bits_wait = NULL;
    return wait.is_met ? wait.seen : group->bits;
}
