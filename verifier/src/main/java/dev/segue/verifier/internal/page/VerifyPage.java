package dev.segue.verifier.internal.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.html.HtmlEscapers;
import com.google.common.primitives.Ints;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.Phrases;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A run as one web page, which needs no other file and no network. */
public final class VerifyPage {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
  private static final int DETOURS_OF_A_RUN = 5_000;
  private static final int FEWEST_DETOURS = 4;
  private static final int MOST_DETOURS = 40;

  private VerifyPage() {}

  /** How many harmed flows, and how many detoured ones, the page has room for in each scenario. */
  public static int detours(List<FaultSet> scenarios) {
    long singles = scenarios.stream().filter(each -> each.faults().size() == 1).count();
    return Ints.constrainToRange(
        (int) (DETOURS_OF_A_RUN / Math.max(1, singles)), FEWEST_DETOURS, MOST_DETOURS);
  }

  /**
   * The page's HTML.
   *
   * @param file the network file, as the user named it
   */
  public static String of(VerifyReport report, String file) {
    ObjectNode imports = JsonNodeFactory.instance.objectNode();
    PageAssets.modules().forEach(imports.putObject("imports")::put);
    String verdict =
        report.findings() == 0 ? "No findings" : Phrases.count(report.findings(), "finding");
    Map<String, String> slots =
        Map.of(
            "title", HtmlEscapers.htmlEscaper().escape(verdict + " in " + file),
            "icon", PageAssets.icon(),
            "styles", PageAssets.styles(),
            "d3", PageAssets.d3(),
            "imports", inScript(imports),
            "data", inScript(new PageData(report, PageData.ROOM).of(file)));
    // In one pass, so that a name which looks like a slot stays a name.
    return SLOT.matcher(PageAssets.template())
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
  }

  /** With no {@code <} in it, no text can end its script element (HTML, 4.12.1.3). */
  private static String inScript(JsonNode json) {
    return json.toString().replace("<", "\\u003c");
  }
}
