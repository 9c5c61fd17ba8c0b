/* The part of newlib's <_ansi.h> that STM32 drivers use, for hosts whose C library lacks it. */
#ifndef OLEDEMU_ANSI_H
#define OLEDEMU_ANSI_H

/* NOLINTBEGIN(bugprone-reserved-identifier) */
#ifdef __cplusplus
#define _BEGIN_STD_C extern "C" {
#define _END_STD_C }
#else
#define _BEGIN_STD_C
#define _END_STD_C
#endif
/* NOLINTEND(bugprone-reserved-identifier) */

#endif
