<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.segue</groupId>
    <artifactId>segue-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>p4rt-stubs</artifactId>
  <description>Generated P4Runtime messages and gRPC stubs</description>

  <properties>
    <!-- The profiles below name the other platforms. -->
    <protoc.platform>linux-x86_64</protoc.platform>
    <descriptors.version>2.7.0</descriptors.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-protobuf</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-stub</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protoc</artifactId>
      <version>${protobuf.version}</version>
      <type>exe</type>
      <classifier>${protoc.platform}</classifier>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>protoc-gen-grpc-java</artifactId>
      <version>${grpc.version}</version>
      <type>exe</type>
      <classifier>${protoc.platform}</classifier>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>${project.build.directory}/generated-sources/p4runtime</sourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <dependencies>
          <!-- Only its descriptors are used: its generated code is too old to be safe at run time. -->
          <dependency>
            <groupId>org.onosproject</groupId>
            <artifactId>onos-protocols-p4runtime-proto</artifactId>
            <version>${descriptors.version}</version>
            <exclusions>
              <exclusion>
                <groupId>*</groupId>
                <artifactId>*</artifactId>
              </exclusion>
            </exclusions>
          </dependency>
        </dependencies>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target xmlns:unless="ant:unless">
                <property name="tools" value="${project.build.directory}/protoc"/>
                <!-- The output depends on these versions alone. -->
                <property name="stamp" value="${tools}/${descriptors.version}-${protobuf.version}-${grpc.version}"/>
                <available property="fresh" file="${stamp}"/>
                <macrodef name="install">
                  <attribute name="artifact"/>
                  <attribute name="as"/>
                  <sequential>
                    <copy file="${@{artifact}}" tofile="${tools}/@{as}"/>
                    <chmod file="${tools}/@{as}" perm="u+x"/>
                  </sequential>
                </macrodef>
                <sequential unless:set="fresh">
                  <delete dir="${tools}"/>
                  <delete dir="${project.build.sourceDirectory}"/>
                  <mkdir dir="${project.build.sourceDirectory}"/>
                  <install artifact="com.google.protobuf:protoc:exe:${protoc.platform}" as="protoc"/>
                  <install artifact="io.grpc:protoc-gen-grpc-java:exe:${protoc.platform}" as="grpc"/>
                  <java sourcefile="${project.basedir}/src/build/ExportDescriptors.java" fork="true" failonerror="true">
                    <classpath refid="maven.plugin.classpath"/>
                    <classpath refid="maven.compile.classpath"/>
                    <jvmarg value="-XX:TieredStopAtLevel=1"/>
                    <arg value="${tools}/p4runtime.binpb"/>
                  </java>
                  <exec executable="${tools}/protoc" failonerror="true">
                    <arg value="--descriptor_set_in=${tools}/p4runtime.binpb"/>
                    <arg value="--plugin=protoc-gen-grpc=${tools}/grpc"/>
                    <arg value="--java_out=${project.build.sourceDirectory}"/>
                    <arg value="--grpc_out=${project.build.sourceDirectory}"/>
                    <arg line="p4/v1/p4runtime.proto p4/v1/p4data.proto p4/config/v1/p4info.proto p4/config/v1/p4types.proto"/>
                  </exec>
                  <touch file="${stamp}"/>
                </sequential>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>linux-arm</id>
      <activation>
        <os>
          <name>linux</name>
          <arch>aarch64</arch>
        </os>
      </activation>
      <properties>
        <protoc.platform>linux-aarch_64</protoc.platform>
      </properties>
    </profile>
    <profile>
      <id>macos-arm</id>
      <activation>
        <os>
          <name>mac os x</name>
          <arch>aarch64</arch>
        </os>
      </activation>
      <properties>
        <protoc.platform>osx-aarch_64</protoc.platform>
      </properties>
    </profile>
    <profile>
      <id>macos-x86</id>
      <activation>
        <os>
          <name>mac os x</name>
          <arch>x86_64</arch>
        </os>
      </activation>
      <properties>
        <protoc.platform>osx-x86_64</protoc.platform>
      </properties>
    </profile>
  </profiles>
</project>
