package dev.segue.refswitch.linux;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.segue.refswitch.device.FrameSink;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads a batch of frames from a socket with one system call, and allocates nothing. */
final class FrameReceiver {
  private static final int BATCH = 64;

  // struct mmsghdr.
  private static final int HEADER_BYTES = 64;
  private static final int NAME = 0;
  private static final int NAME_LENGTH = 8;
  private static final int VECTOR = 16;
  private static final int VECTOR_COUNT = 24;
  private static final int CONTROL = 32;
  private static final int CONTROL_LENGTH = 40;
  private static final int FLAGS = 48;
  private static final int RECEIVED = 56;

  // Behind the headers, a slot for each: an iovec, a sockaddr_ll, a cmsghdr with its
  // tpacket_auxdata, and the frame.
  private static final int SLOT_ADDRESS = 16;
  private static final int SLOT_PACKET_TYPE = SLOT_ADDRESS + 10;
  private static final int SLOT_CONTROL = 40;
  private static final int SLOT_STATUS = SLOT_CONTROL + 16;
  private static final int SLOT_VLAN_TCI = SLOT_STATUS + 16;
  private static final int SLOT_VLAN_TPID = SLOT_STATUS + 18;
  private static final int SLOT_FRAME = 128;
  private static final int SLOT_BYTES = SLOT_FRAME + PacketSocket.LARGEST_FRAME;

  private static final int MSG_TRUNC = 0x20;
  private static final int PACKET_OUTGOING = 4;
  private static final int TP_STATUS_CSUMNOTREADY = 1 << 3;
  private static final int TP_STATUS_VLAN_VALID = 1 << 4;
  private static final int TP_STATUS_VLAN_TPID_VALID = 1 << 6;
  private static final int MAC_ADDRESSES = 12;
  private static final int TAG = 4;

  private final Memory memory = new Memory((long) BATCH * (HEADER_BYTES + SLOT_BYTES));
  private final ByteBuffer view =
      memory.getByteBuffer(0, memory.size()).order(ByteOrder.nativeOrder());
  private final byte[] frame = new byte[TAG + PacketSocket.LARGEST_FRAME];
  private final ByteBuffer frameView = ByteBuffer.wrap(frame);

  FrameReceiver() {
    memory.clear();
    long base = Pointer.nativeValue(memory);
    for (int i = 0; i < BATCH; i++) {
      int header = i * HEADER_BYTES;
      int slot = slot(i);
      view.putLong(slot, base + slot + SLOT_FRAME)
          .putLong(slot + Long.BYTES, PacketSocket.LARGEST_FRAME);
      view.putLong(header + NAME, base + slot + SLOT_ADDRESS);
      view.putLong(header + VECTOR, base + slot).putLong(header + VECTOR_COUNT, 1);
      view.putLong(header + CONTROL, base + slot + SLOT_CONTROL);
      rearm(i);
    }
  }

  void drain(PacketSocket socket, FrameSink sink) {
    // An error here is an interface going down. The socket carries on when it comes back.
    int count = Libc.recvmmsg(socket.descriptor, memory, BATCH, PacketSocket.MSG_DONTWAIT, 0);
    for (int i = 0; i < count; i++) {
      if (view.get(slot(i) + SLOT_PACKET_TYPE) != PACKET_OUTGOING) {
        deliver(i, socket, sink);
      }
      rearm(i);
    }
  }

  private void deliver(int index, PacketSocket socket, FrameSink sink) {
    int header = index * HEADER_BYTES;
    int slot = slot(index);
    int length = view.getInt(header + RECEIVED);
    int status = view.getInt(slot + SLOT_STATUS);
    if ((view.getInt(header + FLAGS) & MSG_TRUNC) != 0) {
      socket.warnOnce("dropped an over-long frame; turn tso, gso and gro off with ethtool -K");
      return;
    }
    if ((status & TP_STATUS_CSUMNOTREADY) != 0) {
      socket.warnOnce(
          "a frame came without its checksum; turn tx off at the sender with ethtool -K");
    }
    view.get(slot + SLOT_FRAME, frame, TAG, length);
    if ((status & TP_STATUS_VLAN_VALID) == 0) {
      sink.accept(socket.port, frame, TAG, length);
      return;
    }
    // The kernel has taken the outer tag off; the pipeline must see the frame as it was sent.
    System.arraycopy(frame, TAG, frame, 0, MAC_ADDRESSES);
    short type =
        (status & TP_STATUS_VLAN_TPID_VALID) == 0
            ? (short) 0x8100
            : view.getShort(slot + SLOT_VLAN_TPID);
    frameView
        .putShort(MAC_ADDRESSES, type)
        .putShort(MAC_ADDRESSES + 2, view.getShort(slot + SLOT_VLAN_TCI));
    sink.accept(socket.port, frame, 0, length + TAG);
  }

  /** The kernel overwrites each capacity with the length that it used. */
  private void rearm(int index) {
    view.putInt(index * HEADER_BYTES + NAME_LENGTH, PacketSocket.SOCKADDR_LL_BYTES);
    view.putLong(index * HEADER_BYTES + CONTROL_LENGTH, SLOT_FRAME - SLOT_CONTROL);
    view.putInt(slot(index) + SLOT_STATUS, 0);
  }

  private static int slot(int index) {
    return BATCH * HEADER_BYTES + index * SLOT_BYTES;
  }
}
