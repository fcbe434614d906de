package dev.segue.refswitch.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/** The system calls behind packet sockets, on 64-bit Linux. */
final class Libc {
  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  static native int socket(int domain, int type, int protocol);

  static native int bind(int socket, Pointer address, int length);

  static native int setsockopt(int socket, int level, int option, Pointer value, int length);

  static native int recvmmsg(int socket, Pointer messages, int count, int flags, long noTimeout);

  static native long send(int socket, Pointer bytes, long length, int flags);

  static native int poll(Pointer descriptors, long count, int timeoutMillis);

  static native int close(int descriptor);

  static native int if_nametoindex(String name);

  static native String strerror(int error);
}
