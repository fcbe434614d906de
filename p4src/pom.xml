<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.segue</groupId>
    <artifactId>segue-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>segue-p4src</artifactId>
  <description>The compiled P4 program, as class-path resources</description>

  <build>
    <resources>
      <resource>
        <directory>compiled</directory>
        <targetPath>dev/segue/p4src</targetPath>
        <includes>
          <include>*/segue.json</include>
          <include>*/segue.p4info.binpb</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>refuse-stale-programs</id>
            <phase>validate</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <!-- The same hash as sources_hash in ./compile. -->
                <macrodef name="fresh">
                  <attribute name="target"/>
                  <attribute name="sources"/>
                  <sequential>
                    <concat destfile="${project.build.directory}/@{target}.sources" binary="true">
                      <sort>
                        <fileset dir="${project.basedir}" includes="shared/**/*.p4,@{sources}/**/*.p4"/>
                      </sort>
                    </concat>
                    <checksum file="${project.build.directory}/@{target}.sources" algorithm="SHA-256"
                              property="@{target}.hash"/>
                    <fail message="The P4 sources have changed since they were compiled: run p4src/compile @{target}">
                      <condition>
                        <not>
                          <resourcecontains resource="${project.basedir}/compiled/@{target}/sources.sha256"
                                            substring="${@{target}.hash}"/>
                        </not>
                      </condition>
                    </fail>
                  </sequential>
                </macrodef>
                <fresh target="bmv2" sources="v1model"/>
                <fresh target="tofino" sources="tna"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
