<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.segue</groupId>
    <artifactId>segue-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>segue-bmv2-tests</artifactId>
  <description>The tests and recordings that hold bmv2 and the reference switch to each other</description>

  <properties>
    <!-- These tests mostly wait for probes and timers. Each JVM runs one at a time. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <!-- Not test scope: a program may depend on this artifact for the conformance classes. -->
    <dependency>
      <groupId>dev.segue</groupId>
      <artifactId>segue-conformance</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
