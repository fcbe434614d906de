package dev.segue.conformance.report;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

class JunitXmlTest {
  @Test
  void anyTextSurvivesAnXmlParser() throws Exception {
    List<Check> checks =
        List.of(
            new Check("packets", "A", List.of(), List.of("10 packets")),
            new Check(
                "entries",
                "<B&\">",
                List.of("IPv6(A>B) \0]]>\nsecond line", "another"),
                List.of()));

    Element suite =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(JunitXml.of("run", checks).getBytes(UTF_8)))
            .getDocumentElement();

    assertThat(suite.getAttribute("tests")).isEqualTo("2");
    assertThat(suite.getAttribute("failures")).isEqualTo("1");
    Element failure = (Element) suite.getElementsByTagName("failure").item(0);
    assertThat(((Element) failure.getParentNode()).getAttribute("name")).isEqualTo("<B&\">");
    assertThat(failure.getAttribute("message")).isEqualTo("IPv6(A>B) ?]]>");
    assertThat(failure.getTextContent()).isEqualTo("IPv6(A>B) ?]]>\nsecond line\n\nanother");
    assertThat(suite.getElementsByTagName("system-out").item(0).getTextContent())
        .isEqualTo("10 packets");
  }
}
