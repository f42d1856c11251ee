import java.io.*;
import java.lang.management.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.Callable;

/** The commands of protocol.ts, for a runner on the JVM. */
abstract class Protocol {
  final ByteArrayOutputStream result = new ByteArrayOutputStream();
  private Callable<?> transformLoaded;

  /** Gives the work that is repeated, which writes to `result`. */
  abstract Callable<?> load(String stylesheet, Path source, List<String> schemas) throws Exception;

  Object compileOnce(String file) throws Exception {
    throw new UnsupportedOperationException("compile");
  }

  void serve() throws IOException {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      try {
        System.out.println(answer(line.split("\t")));
      } catch (Exception | StackOverflowError | LinkageError error) {
        System.out.println("error\t" + error.toString().replaceAll("\\s+", " "));
      }
    }
  }

  private String answer(String[] fields) throws Exception {
    switch (fields[0]) {
      case "load":
        transformLoaded = load(fields[1], Path.of(fields[2]), List.of(fields).subList(4, fields.length));
        transformLoaded.call();
        transformLoaded.call();
        Files.write(Path.of(fields[3]), result.toByteArray());
        return "ok";
      case "transform": return repeat(fields[1], transformLoaded);
      case "compile": return repeat(fields[1], () -> compileOnce(fields[2]));
      default: throw new IllegalArgumentException(fields[0]);
    }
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
