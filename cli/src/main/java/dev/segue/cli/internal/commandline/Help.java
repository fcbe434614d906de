package dev.segue.cli.internal.commandline;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** How a {@link Command} is called, and what {@code --help} says about it. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Help {
  String name();

  /** {@code NETWORK} is required, {@code [NAME]} is optional, and {@code [NAME...]} repeats. */
  String[] arguments() default {};

  /** One line, without a full stop. */
  String summary();

  /** Paragraphs, with a line break between them. */
  String details() default "";

  /** Whole command lines. */
  String[] examples();
}
