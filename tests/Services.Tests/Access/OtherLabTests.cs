using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Hosting;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace Calibration.Services.Tests.Access;

/// <summary>The methods are found by reflection, and the first lab's ids in the database, so new ones of either are covered by themselves.</summary>
public sealed class OtherLabTests(Systems systems)
{
    private static readonly string[] TenantHeaders =
    [
        "tenant-id",
        "tenantid",
        "x-tenant-id",
        "x-tenant",
        "lab-id",
        "x-lab-id",
    ];

    private static readonly string[] NamingFields = ["id", "document", "serial", "number", "sha256", "query"];

    // People and labs belong to the institute: any lab may list them, and give any person a role of its own.
    private static readonly string[] InstituteWide = ["ListLabs", "ListPeople", "GetPerson", "SetRoles"];

    [Fact]
    public async Task Another_lab_that_knows_all_its_ids_sees_and_changes_nothing_of_the_first()
    {
        var system = await systems.EmbeddedAsync();
        var (first, second) = (await BusyLab.CreateAsync(system), await system.NewLabAsync());
        var intruder = await second.AddAsync([.. second.Accounts.Keys]);
        using var rpc = new Rpc(system);
        string[] streams =
        [
            .. (
                await InEveryServiceAsync(system, "select id from {0}.mt_streams where tenant_id = $1", first.Lab.Id)
            ).Where(id => id.Any(char.IsAsciiDigit)),
        ];
        string[] names = [first.Lab.Id, .. first.Names, .. streams.DistinctBy(id => id.Split('_')[0])];
        string[] secrets = [first.Mark, .. streams.Where(id => id.Length > 32)];
        var headers = new Metadata();
        Array.ForEach(TenantHeaders, name => headers.Add(name, first.Lab.Id));
        var methods = Rpc
            .All.Where(method =>
                method.Access() is { Anonymous: false, SignedIn: false } && !InstituteWide.Contains(method.Name)
            )
            .ToList();

        var (faults, found) = (new List<string>(), new HashSet<string>());
        foreach (var method in methods)
        {
            var probes = ProbesOf(method, names, intruder.Password, first.Hash);
            foreach (var (name, outcome) in await CallAsync(method, probes, intruder.Client, headers))
            {
                var said = name.Length > 0 ? outcome.Said.Replace(name, "", StringComparison.Ordinal) : outcome.Said;
                if (
                    secrets.Any(secret => said.Contains(secret, StringComparison.Ordinal))
                    || outcome.Code is StatusCode.Internal or StatusCode.Unknown
                )
                {
                    faults.Add($"{method.FullName} with '{name}': {outcome}");
                }
            }

            // The same reads do find things for the first lab itself.
            if (
                !Rpc.IsWrite(method)
                && (await CallAsync(method, probes, first.Lab.Auditor.Client, [])).Any(each =>
                    each.Outcome.Said.Contains(first.Mark, StringComparison.Ordinal) && each.Name != first.Mark
                )
            )
            {
                found.Add(method.Name);
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.Empty(
            await InEveryServiceAsync(
                system,
                "select type from {0}.mt_events where tenant_id = $1 and headers ->> 'actor' = $2",
                first.Lab.Id,
                intruder.Person.Id
            )
        );
        Assert.Superset(
            new HashSet<string>
            {
                "GetCustomer",
                "GetInstrument",
                "GetStandard",
                "GetVerification",
                "GetHistory",
                "GetReview",
                "GetDocument",
                "ListKeys",
                "TraceDownward",
            },
            found
        );

        Task<(string Name, Outcome Outcome)[]> CallAsync(
            MethodDescriptor method,
            List<(string Name, IMessage Request)> probes,
            CalibrationClient client,
            Metadata sent
        ) =>
            Task.WhenAll(
                probes.Select(async probe =>
                    (
                        probe.Name,
                        await Rpc.CallAsync(
                            rpc.Nearest(method),
                            client.Token,
                            method,
                            probe.Request,
                            sent,
                            mayStayOpen: true
                        )
                    )
                )
            );
    }

    /// <summary>A request that names nothing, and one for each name in each field that can take one; all else as a valid request has it.</summary>
    private static List<(string Name, IMessage Request)> ProbesOf(
        MethodDescriptor method,
        string[] names,
        string credential,
        string hash
    )
    {
        var texts = method
            .InputType.Fields.InFieldNumberOrder()
            .Where(field => field is { FieldType: FieldType.String, IsRepeated: false })
            .ToList();
        var naming = texts.FindAll(field =>
            field.Name != "request_id"
            && (field.Name.EndsWith("_id", StringComparison.Ordinal) || NamingFields.Contains(field.Name))
        );
        var sets = naming.Select(field => new List<FieldDescriptor> { field }).Concat(naming.Count > 1 ? [naming] : []);
        return [("", Fill([], "")), .. sets.SelectMany(fields => names.Select(name => (name, Fill(fields, name))))];

        IMessage Fill(List<FieldDescriptor> fields, string name)
        {
            var request = Rpc.EmptyRequest(method);
            foreach (var field in texts)
            {
                var value = field.Name switch
                {
                    _ when fields.Contains(field) => name,
                    "request_id" => Administering.NewId(),
                    "reason" => "试探",
                    "credential" => credential,
                    "head_hash" or "content_hash" => hash,
                    _ => null,
                };
                if (value is not null)
                {
                    field.Accessor.SetValue(request, value);
                }
            }

            foreach (
                var choice in method
                    .InputType.Fields.InFieldNumberOrder()
                    .Where(field => field is { FieldType: FieldType.Enum, IsRepeated: false })
            )
            {
                choice.Accessor.SetValue(request, Enum.ToObject(choice.EnumType.ClrType, Rpc.IsWrite(method) ? 2 : 1));
            }

            return request;
        }
    }

    private static async Task<string[]> InEveryServiceAsync(
        TestSystem system,
        string select,
        params object[] parameters
    )
    {
        var schemas = await Sql.ScalarAsync<string[]>(
            system.ConnectionString,
            "select array(select schemaname::text from pg_tables where tablename = 'mt_events' and schemaname = any($1))",
            [ServiceNames.All.ToArray()]
        );
        var union = string.Join(
            " union ",
            schemas.Select(schema => select.Replace("{0}", schema, StringComparison.Ordinal))
        );
        return await Sql.ScalarAsync<string[]>(system.ConnectionString, $"select array({union})::text[]", parameters);
    }
}
