import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.w3c.dom.ls.*;
import org.xml.sax.*;

/** Answers the questions that verdicts.ts has written to a file, with the JDK's Xerces. It reads only local files. */
public class Verdicts {
  private static final Map<String, String> copies = new HashMap<>();
  private static String loadedFrom = "";
  private static Validator validator;

  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    try (BufferedReader input = Files.newBufferedReader(Path.of(args[0]))) {
      for (String line; (line = input.readLine()) != null; ) {
        String[] fields = line.split("\t", -1);
        if (fields[0].equals("copy")) copies.put(fields[1], fields[2]);
        else System.out.println(answer(fields[0], fields[1], Base64.getDecoder().decode(fields[2])));
      }
    }
  }

  private static String answer(String schemas, String uri, byte[] document) {
    try {
      if (!schemas.equals(loadedFrom)) validator = load(schemas);
      loadedFrom = schemas;
      validator.validate(new StreamSource(new ByteArrayInputStream(document), uri));
      return "valid";
    } catch (Exception | StackOverflowError | OutOfMemoryError error) {
      int line = error instanceof SAXParseException ? ((SAXParseException) error).getLineNumber() : 0;
      String verdict = schemas.equals(loadedFrom) ? "invalid" : "refused";
      return verdict + "\t" + line + "\t" + String.valueOf(error.getMessage()).replaceAll("\\s+", " ");
    }
  }

  private static Validator load(String schemas) throws Exception {
    DOMImplementationLS inputs =
        (DOMImplementationLS) DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().getDOMImplementation();
    SchemaFactory factory = SchemaFactory.newDefaultInstance();
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
    factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
      if (copies.containsKey(systemId)) {
        LSInput copy = inputs.createLSInput();
        copy.setSystemId(copies.get(systemId));
        return copy;
      }
      // Some schemas name a DTD that is not published with them.
      if (systemId == null || !systemId.endsWith("XMLSchema.dtd")) return null;
      LSInput nothing = inputs.createLSInput();
      nothing.setCharacterStream(new StringReader(""));
      return nothing;
    });

    Source[] sources = Arrays.stream(schemas.split(" ")).map(StreamSource::new).toArray(Source[]::new);
    Validator made = factory.newSchema(sources).newValidator();
    made.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
    made.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
    return made;
  }
}
