import java.io.*;
import java.nio.file.*;
import java.security.MessageDigest;
import java.util.*;
import java.util.concurrent.Callable;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import net.sf.saxon.s9api.*;

/**
 * The steps of KoSIT's validator for a document that passes its XSD, on the JDK's validator and Saxon-HE. KoSIT's own
 * detours through JAXB are left out. The argument is the path of report-input.xsl.
 */
public class ScenarioRunner extends Protocol {
  private final Processor saxon = new Processor(false);
  private final Map<File, XsltExecutable> executables = new HashMap<>();
  private final File inputStylesheet;

  private ScenarioRunner(String inputStylesheet) {
    this.inputStylesheet = new File(inputStylesheet);
  }

  public static void main(String[] args) throws IOException {
    new ScenarioRunner(args[0]).serve();
  }

  @Override
  Callable<?> load(String scenariosFile, Path source, List<String> none) throws Exception {
    File configuration = new File(scenariosFile);
    XPathCompiler paths = saxon.newXPathCompiler();
    paths.declareNamespace("", "http://www.xoev.de/de/validator/framework/1/scenarios");
    Map<XdmItem, XPathExecutable> matches = new LinkedHashMap<>();
    for (XdmItem scenario : paths.evaluate("//scenario", saxon.newDocumentBuilder().build(configuration)))
      matches.put(scenario, xpathOf("match", scenario, paths));

    byte[] bytes = Files.readAllBytes(source);
    Callable<XdmNode> parse = () -> saxon.newDocumentBuilder().build(new StreamSource(new ByteArrayInputStream(bytes)));
    XdmItem scenario = matching(matches, parse.call());
    List<File> files = new ArrayList<>();
    for (XdmItem location : paths.evaluate("*/resource/location", scenario))
      files.add(new File(configuration.getParentFile(), location.getStringValue().trim()));
    Validator validator = SchemaFactory.newDefaultInstance().newSchema(files.get(0)).newValidator();
    XPathExecutable accept = xpathOf("acceptMatch", scenario, paths);

    return () -> {
      XdmNode document = parse.call();
      XdmItem chosen = matching(matches, document);
      validator.validate(new StreamSource(new ByteArrayInputStream(bytes)));
      List<XdmItem> outputs = new ArrayList<>();
      for (File rules : files.subList(1, files.size() - 1)) outputs.add(apply(rules, document, Map.of()));
      String hash = Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-256").digest(bytes));
      XdmNode input = apply(inputStylesheet, (XdmNode) chosen, Map.of("outputs", new XdmValue(outputs), "hash", new XdmAtomicValue(hash)));
      XdmNode report = apply(files.get(files.size() - 1), input, Map.of("input-document", document));
      holds(accept, report);
      result.reset();
      saxon.newSerializer(result).serializeNode(report);
      return result;
    };
  }

  private XPathExecutable xpathOf(String element, XdmItem scenario, XPathCompiler paths) throws SaxonApiException {
    XPathCompiler compiler = saxon.newXPathCompiler();
    for (XdmItem binding : paths.evaluate("namespace", scenario))
      compiler.declareNamespace(((XdmNode) binding).getAttributeValue(new QName("prefix")), binding.getStringValue().trim());
    return compiler.compile(paths.evaluateSingle(element, scenario).getStringValue());
  }

  private static boolean holds(XPathExecutable test, XdmNode document) throws SaxonApiException {
    XPathSelector selector = test.load();
    selector.setContextItem(document);
    return selector.effectiveBooleanValue();
  }

  private static XdmItem matching(Map<XdmItem, XPathExecutable> matches, XdmNode document) throws SaxonApiException {
    XdmItem found = null;
    for (var match : matches.entrySet()) if (holds(match.getValue(), document)) found = match.getKey();
    return found;
  }

  private XdmNode apply(File stylesheet, XdmNode source, Map<String, XdmValue> parameters) throws SaxonApiException {
    if (!executables.containsKey(stylesheet))
      executables.put(stylesheet, saxon.newXsltCompiler().compile(new StreamSource(stylesheet)));
    XsltTransformer transformer = executables.get(stylesheet).load();
    parameters.forEach((name, value) -> transformer.setParameter(new QName(name), value));
    XdmDestination destination = new XdmDestination();
    transformer.setInitialContextNode(source);
    transformer.setDestination(destination);
    transformer.transform();
    return destination.getXdmNode();
  }
}
