// Counters and meters that belong to no one table.

#ifndef SEGUE_COUNTERS_P4
#define SEGUE_COUNTERS_P4

#include "packet.p4"

counter(32, CounterType.packets) drops;
counter(16, CounterType.packets) punts;
counter(4, CounterType.packets) fallbacks;
meter(16, MeterType.packets) punt_meter;

const bit<2> METER_RED = 2;

#endif
