package dev.segue.cli.internal.commands;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Unix signals. {@code sun.misc.Signal} is the JDK's only API for them (JEP 260). It is called by
 * reflection, because javac's warning about it cannot be turned off.
 */
final class Signals {
  private Signals() {}

  /**
   * Runs the action on a new thread at each such signal.
   *
   * @param name as in {@code HUP}
   * @return false if this system has no such signal, or the process was started with it ignored
   */
  static boolean handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object previous =
          signal
              .getMethod("handle", signal, handler)
              .invoke(
                  null,
                  signal.getConstructor(String.class).newInstance(name),
                  MethodHandleProxies.asInterfaceInstance(
                      handler, MethodHandles.dropArguments(run, 0, signal)));
      return !handler.getField("SIG_IGN").get(null).equals(previous);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
