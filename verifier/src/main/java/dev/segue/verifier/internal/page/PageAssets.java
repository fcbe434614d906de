package dev.segue.verifier.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The files that go into the page: its own, those that it shares with the status page, and D3. */
final class PageAssets {
  private static final Map<String, String> FOLDERS =
      Map.of(
          "status", "dev/segue/controller/status/page/",
          "verify", "dev/segue/verifier/internal/page/");
  private static final List<String> MODULES =
      List.of(
          "status/dom.js",
          "status/layout.js",
          "verify/app.js",
          "verify/causes.js",
          "verify/detail.js",
          "verify/list.js",
          "verify/map.js",
          "verify/marks.js",
          "verify/placement.js",
          "verify/run.js",
          "verify/selection.js",
          "verify/summary.js",
          "verify/viewport.js");

  private PageAssets() {}

  static String template() {
    return asset("verify/page.html");
  }

  static String icon() {
    return dataUrl("image/svg+xml", asset("status/icon.svg"));
  }

  static String styles() {
    return Stream.of("status/style.css", "verify/report.css", "verify/map.css")
        .map(PageAssets::asset)
        .collect(joining("\n"));
  }

  /** Each script as a URL, by the name that others import. An import map thus needs no bundler. */
  static Map<String, String> modules() {
    Map<String, String> urls = new TreeMap<>();
    MODULES.forEach(name -> urls.put(name, dataUrl("text/javascript", asset(name))));
    return urls;
  }

  /** The library, under the notice that its license asks for in every copy. */
  static String d3() {
    Properties jar = new Properties();
    try {
      jar.load(new StringReader(read("META-INF/maven/org.webjars.npm/d3/pom.properties")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String folder = "META-INF/resources/webjars/d3/" + jar.getProperty("version");
    return "/*\n" + read(folder + "/LICENSE") + "*/\n" + read(folder + "/dist/d3.min.js");
  }

  private static String dataUrl(String type, String text) {
    return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  private static String asset(String name) {
    int slash = name.indexOf('/');
    return read(FOLDERS.get(name.substring(0, slash)) + name.substring(slash + 1));
  }

  private static String read(String resource) {
    try {
      return Resources.toString(Resources.getResource(resource), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
