import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.Callable;
import javax.xml.transform.*;
import javax.xml.transform.sax.*;
import javax.xml.transform.stream.*;
import javax.xml.validation.*;
import org.xml.sax.*;
import org.xml.sax.ext.Attributes2;
import org.xml.sax.helpers.*;

/** Answers the commands of protocol.ts with a JAXP processor. The argument is xsltc, saxon-he or xerces. */
public class Runner extends Protocol {
  private final boolean isXsltc;
  private final boolean isXerces;
  private final TransformerFactory factory;

  private Runner(String peer) {
    isXsltc = peer.equals("xsltc");
    isXerces = peer.equals("xerces");
    factory = isXsltc || isXerces
        ? TransformerFactory.newDefaultInstance()
        : TransformerFactory.newInstance("net.sf.saxon.TransformerFactoryImpl", null);
  }

  public static void main(String[] args) throws IOException {
    new Runner(args[0]).serve();
  }

  @Override
  Callable<?> load(String stylesheet, Path source, List<String> schemas) throws Exception {
    if (isXerces) return verdict(stylesheet, source);
    return schemas.isEmpty() ? transformation(stylesheet, source) : validation(schemas.get(0), stylesheet, source);
  }

  @Override
  Object compileOnce(String file) throws Exception {
    return isXerces ? schemaOf(file) : compile(file);
  }

  private Templates compile(String stylesheet) throws TransformerException {
    return factory.newTemplates(new StreamSource(new File(stylesheet)));
  }

  private Callable<?> transformation(String stylesheet, Path source) throws Exception {
    Templates templates = compile(stylesheet);
    // HTML may be indented unasked. That is extra work, and XSLTC does it even inside pre.
    String indent = (String) templates.getOutputProperties().getOrDefault(OutputKeys.INDENT, "no");
    Transformer kept = templates.newTransformer();
    kept.setOutputProperty(OutputKeys.INDENT, indent);
    byte[] bytes = Files.readAllBytes(source);
    String uri = source.toUri().toString();
    return () -> {
      // XSLTC gains from a reused Transformer. Saxon's are cheap, and hold on to documents.
      Transformer transformer = isXsltc ? kept : templates.newTransformer();
      if (!isXsltc) transformer.setOutputProperty(OutputKeys.INDENT, indent);
      result.reset();
      transformer.transform(new StreamSource(new ByteArrayInputStream(bytes), uri), new StreamResult(result));
      return result;
    };
  }

  private static Schema schemaOf(String grammar) throws SAXException {
    return SchemaFactory.newDefaultInstance().newSchema(new File(grammar));
  }

  /** XSD alone. It throws if the source is not valid. */
  private Callable<?> verdict(String grammar, Path source) throws Exception {
    Validator validator = schemaOf(grammar).newValidator();
    byte[] bytes = Files.readAllBytes(source);
    return () -> {
      validator.validate(new StreamSource(new ByteArrayInputStream(bytes)));
      result.reset();
      result.write("fired: ".getBytes());
      return result;
    };
  }

  /** One parse feeds both the JDK's validator and the stylesheet, whose SVRL is not serialized. */
  private Callable<?> validation(String grammar, String stylesheet, Path source) throws Exception {
    Validator validator = schemaOf(grammar).newValidator();
    Templates templates = compile(stylesheet);
    byte[] bytes = Files.readAllBytes(source);
    return () -> {
      List<String> fired = new ArrayList<>();
      TransformerHandler rules = ((SAXTransformerFactory) factory).newTransformerHandler(templates);
      rules.setResult(new SAXResult(new DefaultHandler() {
        @Override
        public void startElement(String uri, String local, String name, Attributes attributes) {
          if (local.equals("failed-assert")) fired.add(attributes.getValue("id"));
        }
      }));
      validator.validate(new SAXSource(new InputSource(new ByteArrayInputStream(bytes))), new SAXResult(withoutDefaults(rules)));
      Collections.sort(fired);
      result.reset();
      result.write(("fired: " + String.join(" ", fired)).getBytes());
      return result;
    };
  }

  /** The validator adds the grammar's default attributes, which the rules must not see. */
  private static ContentHandler withoutDefaults(ContentHandler next) {
    XMLFilterImpl filter = new XMLFilterImpl() {
      @Override
      public void startElement(String uri, String local, String name, Attributes all) throws SAXException {
        Attributes given = all;
        for (int index = all.getLength() - 1; index >= 0; index--) {
          if (((Attributes2) all).isSpecified(index)) continue;
          if (given == all) given = new AttributesImpl(all);
          ((AttributesImpl) given).removeAttribute(index);
        }
        super.startElement(uri, local, name, given);
      }
    };
    filter.setContentHandler(next);
    return filter;
  }
}
