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

  <artifactId>segue-bindings</artifactId>
  <description>Typed table bindings, generated from P4Info</description>

  <dependencies>
    <dependency>
      <groupId>dev.segue</groupId>
      <artifactId>segue-p4src</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.segue</groupId>
      <artifactId>segue-packets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.segue</groupId>
      <artifactId>p4rt-stubs</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.segue</groupId>
      <artifactId>segue-bindings-generator</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <properties>
    <p4info>${project.basedir}/../../p4src/compiled/bmv2/segue.p4info.binpb</p4info>
    <bindings>${project.build.directory}/generated-sources/bindings</bindings>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target xmlns:unless="ant:unless">
                <condition property="fresh"><not><available file="${p4info}"/></not></condition>
                <uptodate property="fresh" targetfile="${bindings}.stamp">
                  <srcresources>
                    <file file="${p4info}"/>
                    <fileset dir="${project.basedir}/generator/src/main"/>
                  </srcresources>
                </uptodate>
                <sequential unless:set="fresh">
                  <delete dir="${bindings}"/>
                  <java classname="dev.segue.mapping.generator.Generator" classpathref="maven.compile.classpath"
                        fork="true" failonerror="true">
                    <jvmarg value="-XX:TieredStopAtLevel=1"/>
                    <arg value="${p4info}"/>
                    <arg value="${bindings}"/>
                  </java>
                  <touch file="${bindings}.stamp"/>
                </sequential>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>${bindings}</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
