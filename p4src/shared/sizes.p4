// How much each table holds, and how much of a packet the program handles, on each target.

#ifndef SEGUE_SIZES_P4
#define SEGUE_SIZES_P4

#ifndef SEGUE_TOFINO

// Entries in an SRH that the node processes, and labels in one push.
const int MAX_SEGMENTS = 16;

const bit<32> PORT_TABLE_SIZE = 1024;
const bit<32> DOMAIN_TABLE_SIZE = 16384;
const bit<32> SID_TABLE_SIZE = 65536;
const bit<32> ROUTE_TABLE_SIZE = 131072;
const bit<32> GROUP_TABLE_SIZE = 16384;
const bit<32> STEERING_TABLE_SIZE = 65536;
const bit<32> POLICY_TABLE_SIZE = 65536;
const bit<32> LIST_TABLE_SIZE = 131072;
const bit<32> RELAY_TABLE_SIZE = 131072;
const bit<32> RELAY_QUESTION_SLOTS = 65536;
const bit<32> SERVICE_TABLE_SIZE = 1024;
const bit<32> PROXY_CHOICE_TABLE_SIZE = 16384;
const bit<32> ATTACHMENT_TABLE_SIZE = 1024;
const bit<32> LABEL_TABLE_SIZE = 65536;
const bit<32> REFLECTOR_TABLE_SIZE = 1024;
const bit<32> PATH_SEGMENT_TABLE_SIZE = 65536;

#else

const int MAX_SEGMENTS = 6;

// A Tofino table that outgrew its stage would push every later table back by one.
const bit<32> PORT_TABLE_SIZE = 512;
const bit<32> DOMAIN_TABLE_SIZE = 1024;
const bit<32> SID_TABLE_SIZE = 1024;
const bit<32> ROUTE_TABLE_SIZE = 2048;
const bit<32> GROUP_TABLE_SIZE = 2048;
const bit<32> STEERING_TABLE_SIZE = 1024;
const bit<32> POLICY_TABLE_SIZE = 2048;
const bit<32> LIST_TABLE_SIZE = 4096;
const bit<32> RELAY_TABLE_SIZE = 8192;
const bit<32> RELAY_QUESTION_SLOTS = 8192;
const bit<32> SERVICE_TABLE_SIZE = 1024;
const bit<32> PROXY_CHOICE_TABLE_SIZE = 1024;
const bit<32> ATTACHMENT_TABLE_SIZE = 1024;

#endif

#endif
