<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.segue</groupId>
    <artifactId>segue-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>segue-bindings-generator</artifactId>
  <description>Writes the typed table bindings during the build</description>

  <dependencies>
    <dependency>
      <groupId>dev.segue</groupId>
      <artifactId>p4rt-stubs</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
