import java.io.*;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import javax.xml.parsers.SAXParserFactory;
import org.apache.fop.apps.*;
import org.apache.xmlgraphics.io.*;
import org.xml.sax.*;

/**
 * Apache FOP, resident and as lenient as `fop -r`. Each line of input is an FO file, a PDF file to write, a
 * configuration file or nothing, and the folder of its images, with tabs between them. The answer is
 * `ok` and the milliseconds of CPU that the whole process has used so far, or `error` and a message.
 */
public class Fop {
  private static final String NO_CONFIGURATION = "<fop version='1.0'/>";
  private final Map<String, FopFactory> factories = new HashMap<>();
  private final SAXParserFactory parsers = SAXParserFactory.newInstance();

  /** Samples name images on the web, which a benchmark must not fetch. */
  private static class LocalFiles implements ResourceResolver {
    public Resource getResource(URI uri) throws IOException {
      if (!"file".equals(uri.getScheme()) || uri.getHost() != null) throw new FileNotFoundException(uri.toString());
      return new Resource(new FileInputStream(uri.getPath()));
    }

    public OutputStream getOutputStream(URI uri) throws IOException {
      throw new IOException("Nothing is written to " + uri);
    }
  }

  public static void main(String[] args) throws IOException {
    // FOP and Batik open some URLs without asking the resolver.
    java.net.URL.setURLStreamHandlerFactory(scheme -> Set.of("file", "jar", "jrt", "data").contains(scheme) ? null
        : new java.net.URLStreamHandler() {
          protected java.net.URLConnection openConnection(java.net.URL url) throws IOException {
            throw new FileNotFoundException(url.toString());
          }
        });
    Fop runner = new Fop();
    runner.parsers.setNamespaceAware(true);
    PrintStream answers = System.out;
    System.setOut(System.err);
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      try {
        answers.println("ok\t" + runner.answer(line.split("\t")));
      } catch (Exception | StackOverflowError | LinkageError | AssertionError error) {
        answers.println("error\t" + error.toString().replaceAll("\\s+", " "));
      }
    }
  }

  private double answer(String[] fields) throws Exception {
    FopFactory factory = factoryFor(Path.of(fields[3]).toUri(), fields[2]);
    ByteArrayOutputStream pdf = new ByteArrayOutputStream();
    FOUserAgent agent = factory.newFOUserAgent();
    agent.getEventBroadcaster().addEventListener(event -> {});

    XMLReader reader = parsers.newSAXParser().getXMLReader();
    reader.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
    reader.setContentHandler(factory.newFop(MimeConstants.MIME_PDF, agent, pdf).getDefaultHandler());
    reader.parse(new InputSource(new ByteArrayInputStream(Files.readAllBytes(Path.of(fields[0])))));

    Files.write(Path.of(fields[1]), pdf.toByteArray());
    return cpuTime() / 1e6;
  }

  private FopFactory factoryFor(URI base, String configuration) throws Exception {
    String key = base + " " + configuration;
    if (!factories.containsKey(key)) {
      byte[] settings = configuration.isEmpty() ? NO_CONFIGURATION.getBytes() : Files.readAllBytes(Path.of(configuration));
      FopConfParser parser = new FopConfParser(new ByteArrayInputStream(settings), base, new LocalFiles());
      factories.put(key, parser.getFopFactoryBuilder().setStrictFOValidation(false).build());
    }
    return factories.get(key);
  }

  private static long cpuTime() {
    return ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getProcessCpuTime();
  }
}
