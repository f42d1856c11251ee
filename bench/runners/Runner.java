import java.io.*;
import java.lang.management.*;
import java.nio.file.*;
import java.util.concurrent.Callable;
import javax.xml.transform.*;
import javax.xml.transform.stream.*;

/** Answers the commands of protocol.ts with a JAXP processor. The argument is xsltc or saxon-he. */
public class Runner {
  private final boolean isXsltc;
  private final TransformerFactory factory;
  private final ByteArrayOutputStream result = new ByteArrayOutputStream();
  private Callable<?> transformLoaded;

  private Runner(boolean isXsltc) {
    this.isXsltc = isXsltc;
    factory = isXsltc
        ? TransformerFactory.newDefaultInstance()
        : TransformerFactory.newInstance("net.sf.saxon.TransformerFactoryImpl", null);
  }

  public static void main(String[] args) throws IOException {
    Runner runner = new Runner(args[0].equals("xsltc"));
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      try {
        System.out.println(runner.answer(line.split("\t")));
      } catch (Exception | StackOverflowError | LinkageError error) {
        System.out.println("error\t" + error.toString().replaceAll("\\s+", " "));
      }
    }
  }

  private String answer(String[] fields) throws Exception {
    switch (fields[0]) {
      case "load": return load(fields[1], Path.of(fields[2]), Path.of(fields[3]));
      case "transform": return repeat(fields[1], transformLoaded);
      case "compile": return repeat(fields[1], () -> compile(fields[2]));
      default: throw new IllegalArgumentException(fields[0]);
    }
  }

  private Templates compile(String stylesheet) throws TransformerException {
    return factory.newTemplates(new StreamSource(new File(stylesheet)));
  }

  private String load(String stylesheet, Path source, Path saved) throws Exception {
    Templates templates = compile(stylesheet);
    // HTML may be indented unasked. That is extra work, and XSLTC does it even inside pre.
    String indent = (String) templates.getOutputProperties().getOrDefault(OutputKeys.INDENT, "no");
    Transformer kept = templates.newTransformer();
    kept.setOutputProperty(OutputKeys.INDENT, indent);
    byte[] bytes = Files.readAllBytes(source);
    String uri = source.toUri().toString();
    transformLoaded = () -> {
      // XSLTC gains from a reused Transformer. Saxon's are cheap, and hold on to documents.
      Transformer transformer = isXsltc ? kept : templates.newTransformer();
      if (!isXsltc) transformer.setOutputProperty(OutputKeys.INDENT, indent);
      result.reset();
      transformer.transform(new StreamSource(new ByteArrayInputStream(bytes), uri), new StreamResult(result));
      return result;
    };
    transformLoaded.call();
    transformLoaded.call();
    Files.write(saved, result.toByteArray());
    return "ok";
  }

  private static String repeat(String seconds, Callable<?> work) throws Exception {
    double limit = Double.parseDouble(seconds);
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    long jitBefore = jit.getTotalCompilationTime();
    long start = System.nanoTime();
    long count = 0;
    double elapsed;
    do {
      work.call();
      count++;
      elapsed = (System.nanoTime() - start) / 1e9;
    } while (elapsed < limit);
    return "ok\t" + count + "\t" + elapsed + "\t" + (jit.getTotalCompilationTime() - jitBefore) / 1e3;
  }
}
