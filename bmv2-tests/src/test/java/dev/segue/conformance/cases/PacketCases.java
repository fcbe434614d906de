package dev.segue.conformance.cases;

import dev.segue.conformance.recording.Script;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Every packet case. A case is a method that takes a {@link Case}, named for what it shows. */
public final class PacketCases {
  private static final List<Class<?>> TOPICS =
      List.of(
          RoutingCases.class,
          EdgeCases.class,
          HeadendCases.class,
          EndpointCases.class,
          FlavorCases.class,
          HeaderCases.class,
          RelayCases.class,
          ProxyCases.class,
          ProtectionCases.class,
          OamCases.class,
          PuntWindowCases.class,
          ReflectorCases.class,
          MplsCases.class);

  private PacketCases() {}

  /**
   * The script that installs the fixture, and then one for each case. Cases can run in any order.
   */
  public static List<Script> all() {
    List<Script> scripts = new ArrayList<>(List.of(Case.setUp()));
    for (Class<?> topic : TOPICS) {
      Arrays.stream(topic.getDeclaredMethods())
          .filter(
              method ->
                  !method.isSynthetic()
                      && Arrays.equals(method.getParameterTypes(), new Class<?>[] {Case.class}))
          .filter(method -> !java.lang.reflect.Modifier.isPrivate(method.getModifiers()))
          .sorted(Comparator.comparing(Method::getName))
          .forEach(
              method ->
                  scripts.add(script(topic.getSimpleName() + "." + method.getName(), method)));
    }
    return scripts;
  }

  private static Script script(String name, Method method) {
    Case building = new Case();
    try {
      method.invoke(null, building);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name + " cannot be built", e);
    }
    return building.finish(name);
  }
}
