package dev.segue.cli.internal.output;

import java.io.BufferedReader;
import java.io.PrintStream;

/**
 * A command's streams. Results go to {@code out}, which is buffered: flush it before waiting.
 * Warnings and progress go to {@code err}.
 *
 * @param interactive whether both {@code in} and {@code out} are a terminal
 */
public record Terminal(BufferedReader in, PrintStream out, PrintStream err, boolean interactive) {}
