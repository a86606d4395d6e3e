using System.Xml.Linq;

namespace Calibration.Services.Tests.Conventions;

public sealed class ProjectReferenceTests
{
    private static readonly string[] Services =
    [
        "Registry",
        "Acquisition",
        "Calculation",
        "Certification",
        "Scheduling",
        "Portal",
    ];

    private static readonly Dictionary<string, XDocument> Projects = new[] { "shared", "services" }
        .SelectMany(folder => Directory.GetFiles(Checkout.PathOf(folder), "*.csproj", SearchOption.AllDirectories))
        .ToDictionary(path => Path.GetFileNameWithoutExtension(path), XDocument.Load);

    [Fact]
    public void Only_the_launcher_references_a_service()
    {
        Assert.Equal(Services.Order(), Reached("Cli").Intersect(Services).Order());
        Assert.All(Projects.Keys.Except(["Cli"]), project =>
            Assert.Empty(Reached(project).Intersect([.. Services, "Cli"]))
        );
    }

    [Fact]
    public void Metrology_references_no_project_and_only_a_mathematics_package()
    {
        Assert.Empty(Reached("Metrology"));
        Assert.Equal(["MathNet.Numerics"], Includes("Metrology", "PackageReference"));
        Assert.Empty(Includes("Metrology", "FrameworkReference"));
    }

    [Fact]
    public void The_published_contracts_need_only_the_published_metrology_library() =>
        Assert.Equal(["Metrology"], Reached("Contracts"));

    [Fact]
    public void No_library_but_the_service_defaults_knows_of_hosting() =>
        Assert.All(Projects.Keys.Except([.. Services, "Cli", "ServiceDefaults"]), project =>
            Assert.DoesNotContain("ServiceDefaults", Reached(project))
        );

    [Fact]
    public void The_portal_uses_no_store_or_broker() =>
        Assert.DoesNotContain(typeof(Calibration.Portal.PortalHost).Assembly.GetReferencedAssemblies(), assembly =>
            assembly.Name!.Split('.')[0] is "Marten" or "Npgsql" or "Wolverine" or "RabbitMQ"
        );

    [Fact]
    public void Every_project_is_in_the_solution()
    {
        var solution = File.ReadAllText(Checkout.PathOf("Calibration.sln"));
        var tests = Directory
            .GetDirectories(Checkout.PathOf("tests"))
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"));
        Assert.All(Projects.Keys.Concat(tests.Select(path => Path.GetFileNameWithoutExtension(path))), project =>
            Assert.Contains($"\\{project}.csproj\"", solution, StringComparison.Ordinal)
        );
    }

    private static IEnumerable<string> Includes(string project, string item) =>
        Projects[project].Descendants(item).Select(reference => (string)reference.Attribute("Include")!);

    private static List<string> Reached(string project) =>
        [
            .. Includes(project, "ProjectReference")
                .Select(path => Path.GetFileNameWithoutExtension(path.Replace('\\', '/')))
                .SelectMany(referenced => Reached(referenced).Append(referenced))
                .Distinct(),
        ];
}
