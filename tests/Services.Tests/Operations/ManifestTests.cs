using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Cli.Launcher;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Services.Tests.Operations;

/// <summary>No container is run here. Each file's variables go through the launcher's own reading of them, and the outcome is held against the file's ports.</summary>
public sealed partial class ManifestTests
{
    private static readonly string Dockerfile = File.ReadAllText(Checkout.PathOf("infra", "Dockerfile"));
    private static readonly Dictionary<string, string> ImageVariables = ImageVariable()
        .Matches(Dockerfile)
        .ToDictionary(line => line.Groups[1].Value, line => line.Groups[2].Value);
    private static readonly Dictionary<string, string> Servers = new()
    {
        ["CALIB_DATABASE"] = "Host=postgres",
        ["CALIB_BROKER"] = "amqp://rabbitmq",
    };

    [Fact]
    public void The_image_runs_the_command_line_on_the_ports_that_it_exposes()
    {
        var settings = SettingsOf("registry", ImageVariables, Servers);

        Assert.Contains($"EXPOSE {settings.Http.Port} {settings.Grpc.Port}\n", Dockerfile, StringComparison.Ordinal);
        Assert.Contains(
            $"/app/{typeof(Deployment).Assembly.GetName().Name} /usr/local/bin/calib",
            Dockerfile,
            StringComparison.Ordinal
        );
        Assert.Contains($"dotnet/aspnet:{Environment.Version.Major}.0\n", Dockerfile, StringComparison.Ordinal);
        Assert.True(File.Exists(Checkout.PathOf(Dockerfile.Split("dotnet publish ")[1].Split(' ')[0])));
    }

    [Fact]
    public void Compose_runs_every_service_where_the_others_look_for_it()
    {
        var services = Yaml.Read("infra", "compose.yaml")[0]["services"];
        var hosts = Hosts.Names.ToDictionary(
            name => name,
            name => SettingsOf(name, ImageVariables, Variables(services[name, "environment"]))
        );

        Assert.Equal(Hosts.Names.Concat(["postgres", "rabbitmq"]).Order(), services.Entries.Keys.Order());
        Assert.All(Hosts.Names, name => Assert.Equal(["serve", name], services[name, "command"].Texts));
        Assert.All(Hosts.Names, name =>
            Assert.Equal(
                "keys:" + Path.GetDirectoryName(hosts[name].KeysFolder),
                Assert.Single(services[name, "volumes"].Texts)
            )
        );
        Assert.All(ServiceNames.All, name => Assert.Equal("rabbitmq", hosts[name].Broker?.Host));
        AssertPeers(hosts, name => name);
        Assert.Equal(
            new[] { hosts["portal"].Http, hosts["portal"].Grpc }.Select(port => $"127.0.0.1:{port.Port}:{port.Port}"),
            services.Entries.Values.SelectMany(service => service["ports"].Texts)
        );
    }

    [Fact]
    public void Kubernetes_runs_probes_and_names_every_service()
    {
        var files = Yaml.Read("infra", "kubernetes", "kustomization.yaml")[0]["resources"].Texts;
        var objects = files
            .SelectMany(file => Yaml.Read("infra", "kubernetes", file))
            .SelectMany(document => document["kind"].Text == "List" ? document["items"].Items : [document])
            .ToLookup(item => item["kind"].Text);
        var shared = Variables(objects["ConfigMap"].Single()["data"]);
        var hosts = Hosts.Names.ToDictionary(name => name, name => SettingsOf(name, ImageVariables, shared, Servers));

        Assert.Equal(Hosts.Names, objects["Deployment"].Select(item => item["metadata", "name"].Text));
        AssertPeers(hosts, name => name);
        Assert.All(objects["Deployment"], deployment =>
        {
            var name = deployment["metadata", "name"].Text;
            var container = deployment["spec", "template", "spec", "containers"].Items.Single();
            var service = objects["Service"].Single(item => item["metadata", "name"].Text == name)["spec"];

            Assert.Equal(["serve", name], container["args"].Texts);
            Assert.Equal(
                [hosts[name].Http.Port, hosts[name].Grpc.Port],
                container["ports"].Items.Select(port => Number(port["containerPort"]))
            );
            Assert.Equal(
                ("/health/live", "/health/ready"),
                (
                    container["livenessProbe", "httpGet", "path"].Text,
                    container["readinessProbe", "httpGet", "path"].Text
                )
            );
            Assert.Contains(
                hosts[name].KeysFolder,
                container["volumeMounts"].Items.Select(mount => mount["mountPath"].Text)
            );
            Assert.Equal(
                (name, name),
                (deployment["spec", "template", "metadata", "labels", "app"].Text, service["selector", "app"].Text)
            );
            Assert.Equal(
                hosts[name].Grpc.Port,
                Number(service["ports"].Items.Single(port => port["targetPort"].Text == "grpc")["port"])
            );
        });
    }

    [Fact]
    public void Tye_runs_every_service_on_its_default_ports_with_keys_that_tye_knows()
    {
        var root = Yaml.Read("tye.yaml")[0];
        var services = root["services"].Items.ToDictionary(service => service["name"].Text);
        var hosts = Hosts.Names.ToDictionary(
            name => name,
            name =>
                SettingsOf(
                    name,
                    services[name]
                        ["env"]
                        .Items.ToDictionary(
                            variable => variable["name"].Text,
                            variable => Servers[variable["name"].Text]
                        )
                )
        );

        Assert.Equal(["name", "solution", "services"], root.Entries.Keys);
        Assert.Empty(
            services
                .Values.SelectMany(service => service.Entries.Keys)
                .Except(["name", "project", "image", "args", "bindings", "env"])
        );
        Assert.Equal(Hosts.Names.Concat(["postgres", "rabbitmq"]), services.Keys);
        AssertPeers(hosts, _ => "127.0.0.1");
        Assert.All(Hosts.Names, name =>
        {
            Assert.True(File.Exists(Checkout.PathOf(services[name]["project"].Text)));
            Assert.Equal("serve " + name, services[name]["args"].Text);
            Assert.Equal(
                [hosts[name].Http.Port, hosts[name].Grpc.Port],
                services[name]["bindings"].Items.Select(binding => Number(binding["port"]))
            );
        });
    }

    private static void AssertPeers(Dictionary<string, ServiceSettings> hosts, Func<string, string> machineOf) =>
        Assert.All(hosts.Values, host =>
            Assert.Equal(
                ServiceNames.All.Select(name => $"http://{machineOf(name)}:{hosts[name].Grpc.Port}/"),
                ServiceNames.All.Select(name => host.Peers[name].Single().AbsoluteUri)
            )
        );

    private static ServiceSettings SettingsOf(string host, params Dictionary<string, string>[] variables) =>
        variables
            .SelectMany(layer => layer)
            .Aggregate(new Settings([]), (settings, variable) =>
                settings.With(variable.Key["CALIB_".Length..], Interpolation().Replace(variable.Value, "secret"))
            )
            .For(host);

    private static Dictionary<string, string> Variables(Yaml mapping) =>
        mapping.Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Text);

    private static int Number(Yaml node) => int.Parse(node.Text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^ENV (\w+)=(.*)$", RegexOptions.Multiline)]
    private static partial Regex ImageVariable();

    [GeneratedRegex(@"\$\{.*?\}")]
    private static partial Regex Interpolation();
}
