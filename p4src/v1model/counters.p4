// Counters and meters that belong to no one table.

#ifndef SEGUE_COUNTERS_P4
#define SEGUE_COUNTERS_P4

#include "packet.p4"

@id(1) counter<bit<8>>(32, CounterType.packets) drops;
@id(2) counter<bit<8>>(16, CounterType.packets) punts;
@id(3) counter<bit<8>>(4, CounterType.packets) fallbacks;
@id(1) meter<bit<8>>(16, MeterType.packets) punt_meter;

const bit<2> METER_RED = 2;

#endif
