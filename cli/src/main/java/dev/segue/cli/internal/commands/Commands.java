package dev.segue.cli.internal.commands;

import dev.segue.cli.internal.commandline.Command;
import java.util.ArrayList;
import java.util.List;

/** The commands. Only the one that runs is initialised, which keeps start-up short. */
public final class Commands {
  private Commands() {}

  /** In the order that {@code --help} lists them. */
  public static List<Class<? extends Command>> all() {
    List<Class<? extends Command>> all = new ArrayList<>();
    // Trying it out.
    all.add(DemoCommand.class);
    all.add(SimulateCommand.class);

    // Files.
    all.add(CheckCommand.class);
    all.add(VerifyCommand.class);
    all.add(PlanCommand.class);

    // Live switches.
    all.add(ShowCommand.class);
    all.add(ReloadCommand.class);
    all.add(ServiceCommand.class);
    all.add(DiffCommand.class);
    all.add(RunCommand.class);
    all.add(SwitchCommand.class);

    // Testing.
    all.add(ConformCommand.class);

    return all;
  }
}
