package dev.segue.benchmarks.liveness;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws one row of dots for each case, a dot a trial, against the detection time. */
final class OutagePlot {
  private static final int LEFT = 160;
  private static final int WIDTH = 540;
  private static final int TOP = 36;
  private static final int ROW = 48;
  private static final int TICKS = 10;

  private final StringBuilder svg = new StringBuilder();
  private final double longest;

  private OutagePlot(double longest) {
    this.longest = longest;
  }

  static String svg(Map<String, List<Double>> outages, double detection) {
    double most = outages.values().stream().flatMap(List::stream).reduce(50.0, Math::max);
    OutagePlot plot = new OutagePlot(Math.ceil(most / 50) * 50);
    int bottom = TOP + ROW * outages.size();
    plot.add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif'"
            + " font-size='13' text-anchor='middle' fill='#333'>",
        LEFT + WIDTH + 24, bottom + 48);
    plot.add("<rect width='100%%' height='100%%' fill='white'/>");
    plot.axis(bottom, detection);
    int y = TOP + ROW / 2;
    for (Map.Entry<String, List<Double>> row : outages.entrySet()) {
      plot.row(row.getKey(), row.getValue(), y);
      y += ROW;
    }
    return plot.svg + "</svg>\n";
  }

  private void axis(int bottom, double detection) {
    for (int tick = 0; tick <= TICKS; tick++) {
      double millis = longest * tick / TICKS;
      add("<path d='M%.1f %dV%d' stroke='#e4e4e4'/>", x(millis), TOP, bottom);
      add("<text x='%.1f' y='%d'>%.0f</text>", x(millis), bottom + 16, millis);
    }
    add(
        "<text x='%d' y='%d'>Outage in ms, a dot for each trial</text>",
        LEFT + WIDTH / 2, bottom + 38);
    add("<path d='M%.1f %dV%d' stroke='#333' stroke-dasharray='4'/>", x(detection), TOP, bottom);
    add("<text x='%.1f' y='%d'>detection time</text>", x(detection), TOP - 10);
  }

  private void row(String name, List<Double> outages, int y) {
    add("<text x='%d' y='%d' text-anchor='end'>%s</text>", LEFT - 12, y + 4, name);
    for (int i = 0; i < outages.size(); i++) {
      int spread = i * 28 / outages.size() - 14;
      add(
          "<circle cx='%.1f' cy='%d' r='2.5' fill='#1f6fb2' opacity='.55'/>",
          x(outages.get(i)), y + spread);
    }
  }

  private double x(double millis) {
    return LEFT + WIDTH * millis / longest;
  }

  @FormatMethod
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
