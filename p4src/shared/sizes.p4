// How much each table holds, and how much of a packet the program handles, on each target.

#ifndef SEGUE_SIZES_P4
#define SEGUE_SIZES_P4

#ifdef SEGUE_TOFINO
#define SIZE(bmv2, tofino) tofino
#else
#define SIZE(bmv2, tofino) bmv2
#endif

// A Tofino table that outgrew its stage would push every later table back by one.
const bit<32> PORT_TABLE_SIZE = SIZE(1024, 512);
const bit<32> DOMAIN_TABLE_SIZE = SIZE(16384, 1024);
const bit<32> SID_TABLE_SIZE = SIZE(65536, 1024);
const bit<32> ROUTE_TABLE_SIZE = SIZE(131072, 2048);
const bit<32> GROUP_TABLE_SIZE = SIZE(16384, 2048);
const bit<32> STEERING_TABLE_SIZE = SIZE(65536, 1024);
const bit<32> POLICY_TABLE_SIZE = SIZE(65536, 2048);
const bit<32> LIST_TABLE_SIZE = SIZE(131072, 4096);
const bit<32> RELAY_TABLE_SIZE = SIZE(131072, 8192);
const bit<32> RELAY_QUESTION_SLOTS = SIZE(65536, 8192);
const bit<32> SERVICE_TABLE_SIZE = SIZE(1024, 1024);
const bit<32> PROXY_CHOICE_TABLE_SIZE = SIZE(16384, 1024);
const bit<32> ATTACHMENT_TABLE_SIZE = SIZE(1024, 1024);

// Tables that only bmv2 has.
@noWarn("unused") const bit<32> LABEL_TABLE_SIZE = 65536;
@noWarn("unused") const bit<32> REFLECTOR_TABLE_SIZE = 1024;
@noWarn("unused") const bit<32> PATH_SEGMENT_TABLE_SIZE = 65536;

// Entries in an SRH that the node processes, and labels in one push.
const int MAX_SEGMENTS = SIZE(16, 6);

#endif
