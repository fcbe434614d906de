import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass;

/** Writes the P4Runtime descriptors on the class path as an input for protoc. */
final class ExportDescriptors {
  private ExportDescriptors() {}

  public static void main(String[] args) throws IOException {
    Map<String, FileDescriptorProto> files = new LinkedHashMap<>();
    collect(P4RuntimeOuterClass.getDescriptor(), files);
    FileDescriptorSet set = FileDescriptorSet.newBuilder().addAllFile(files.values()).build();
    Files.write(Path.of(args[0]), set.toByteArray());
  }

  private static void collect(FileDescriptor file, Map<String, FileDescriptorProto> files) {
    file.getDependencies().forEach(dependency -> collect(dependency, files));
    files.putIfAbsent(file.getName(), file.toProto());
  }
}
