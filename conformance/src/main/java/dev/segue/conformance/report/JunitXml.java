package dev.segue.conformance.report;

import java.io.StringWriter;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Checks in the XML form that CI servers read: one suite, and one test case for each. */
public final class JunitXml {
  private JunitXml() {}

  public static String of(String suite, List<Check> checks) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", legal(suite));
      xml.writeAttribute("tests", Integer.toString(checks.size()));
      xml.writeAttribute(
          "failures", Long.toString(checks.stream().filter(check -> !check.passed()).count()));
      xml.writeAttribute("errors", "0");
      for (Check check : checks) {
        xml.writeCharacters("\n  ");
        write(check, xml);
      }
      xml.writeCharacters("\n");
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException("a string cannot refuse a write", e);
    }
    return text + "\n";
  }

  private static void write(Check check, XMLStreamWriter xml) throws XMLStreamException {
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", legal(check.group()));
    xml.writeAttribute("name", legal(check.name()));
    if (!check.passed()) {
      xml.writeStartElement("failure");
      xml.writeAttribute(
          "message", legal(check.differences().get(0).lines().findFirst().orElse("")));
      xml.writeCharacters(legal(String.join("\n\n", check.differences())));
      xml.writeEndElement();
    }
    if (!check.notes().isEmpty()) {
      xml.writeStartElement("system-out");
      xml.writeCharacters(legal(String.join("\n", check.notes())));
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  /** A switch's messages may hold characters that XML 1.0 cannot, even escaped. */
  private static String legal(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{fffe}\\x{ffff}&&[^\\t\\n]]", "?");
  }
}
