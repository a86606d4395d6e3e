using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using Calibration.Services.Tests.Access;
using Google.Api;
using Google.Protobuf.Reflection;

namespace Calibration.Services.Tests.Limits;

/// <summary>The methods and their fields are found by reflection, so a new one is covered as soon as it is in a .proto file.</summary>
public sealed class BadValueTests(Systems systems)
{
    // As many as a gRPC trailer has room to name.
    private const int FieldsAtOnce = 6;

    [Fact]
    public void Nan_infinity_nul_and_a_long_text_are_refused_by_their_path_wherever_they_are_in_a_request()
    {
        var tried = 0;
        foreach (
            var (type, bad) in Rpc
                .All.Select(method => method.InputType)
                .Distinct()
                .SelectMany(_ => BadValue.All, (type, bad) => (type, bad))
        )
        {
            foreach (var place in bad.PlacesIn(type))
            {
                var request = type.Parser.ParseFrom([]);
                bad.PutIn(request, place);

                var fault = Assert.Single(
                    Assert.Throws<RefusalException>(() => RequestChecks.CheckValues(request)).Error.Fields
                );

                Assert.Equal(BadValue.PathOf(place), fault.Field);
                Assert.StartsWith(bad.Cause, fault.Cause.English, StringComparison.Ordinal);
                tried++;
            }
        }

        Assert.InRange(tried, 1000, int.MaxValue);

        // The checks know doubles only.
        Assert.DoesNotContain(ApiCatalog.Files.SelectMany(file => file.ToProto().MessageType), message =>
            message.ToString().Contains("TYPE_FLOAT", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Every_rpc_refuses_them_by_field()
    {
        var (system, tokenFor) = await CallersAsync();
        using var rpc = new Rpc(system);
        List<string> faults = [];

        foreach (var (method, bad) in Rpc.All.SelectMany(_ => BadValue.All, (method, bad) => (method, bad)))
        {
            var request = Rpc.EmptyRequest(method);
            var places = bad.PlacesIn(method.InputType)
                .DistinctBy(place => (object?)place[0].RealContainingOneof ?? place[0])
                .TakeLast(FieldsAtOnce)
                .ToList();
            places.ForEach(place => bad.PutIn(request, place));
            if (
                places.Count > 0
                && await Rpc.CallAsync(rpc.Nearest(method), tokenFor(method), method, request) is var outcome
            )
            {
                faults.AddRange(
                    places
                        .Select(place => $"{BadValue.PathOf(place)}: {bad.Cause}")
                        .Where(line => !outcome.Said.Contains(line, StringComparison.Ordinal))
                        .Select(line => $"{method.Name} did not say \"{line}\" but {outcome}")
                );
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task Every_address_refuses_them_by_field_in_its_path_and_its_query()
    {
        var (system, tokenFor) = await CallersAsync();
        List<string> faults = [];

        foreach (
            var method in Rpc.All.Where(method =>
                !method.Service.IsInternal() && method.GetOptions().HasExtension(AnnotationsExtensions.Http)
            )
        )
        {
            var route = method.GetOptions().GetExtension(AnnotationsExtensions.Http);
            var pattern = (string)
                HttpRule.Descriptor.FindFieldByNumber((int)route.PatternCase).Accessor.GetValue(route);
            foreach (var field in method.InputType.Fields.InFieldNumberOrder())
            {
                var variable = $"{{{field.Name}}}";
                if (pattern.Contains(variable, StringComparison.Ordinal))
                {
                    // The web server refuses NUL in a path before any field is known.
                    await ExpectAsync(pattern.Replace(variable, "a%00b", StringComparison.Ordinal), named: null);
                    await ExpectAsync(pattern.Replace(variable, "a%01b", StringComparison.Ordinal), field.JsonName);
                }
                else if (route.Body.Length == 0)
                {
                    foreach (
                        var text in field.FieldType == FieldType.String ? ["a%00b"] : new[] { "%00", "NaN", "Infinity" }
                    )
                    {
                        await ExpectAsync($"{pattern}?{field.JsonName}={text}", field.JsonName);
                    }
                }
            }

            async Task ExpectAsync(string address, string? named)
            {
                var (status, body) = await SendAsync(
                    system,
                    route.PatternCase.ToString().ToUpperInvariant(),
                    Regex.Replace(address, "{.*?}", "1"),
                    tokenFor(method)
                );
                if (
                    status != HttpStatusCode.BadRequest
                    || (named is not null && !Regex.IsMatch(body, $@"""field"": ?""{named}(\[0])?"""))
                )
                {
                    faults.Add($"{address}: {status} {body}");
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("/v1/verifications?stat=OPEN", "stat: is not a parameter of this call.")]
    [InlineData("/v1/verifications?state=open", "state: is not one of its choices, which are written in capitals.")]
    [InlineData("/v1/verifications?query=a&query=b", "query: may be given only once.")]
    [InlineData("/v1/verifications?page_size=3000000000", "page_size: must be a whole number.")]
    [InlineData("/v1/verifications/1?time=2026-03-12", "time: must be a time, written 2026-03-12T08:30:00Z.")]
    [InlineData("/v1/verifications?state=OPEN&page_size=5&openedBy=nobody", null)]
    public async Task A_query_is_read_strictly(string address, string? refusal)
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();

        var (status, body) = await SendAsync(lab.System, "GET", address, lab.Reader.Client.Token!);

        Assert.Equal(
            (refusal is null ? HttpStatusCode.OK : HttpStatusCode.BadRequest, refusal),
            (status, (string?)JsonNode.Parse(body)!["message"])
        );
    }

    private static async Task<(HttpStatusCode Status, string Body)> SendAsync(
        TestSystem system,
        string verb,
        string address,
        string token
    )
    {
        using var request = new HttpRequestMessage(new(verb), address)
        {
            Headers = { Authorization = new("Bearer", token) },
        };
        using var response = await system.Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    /// <summary>For each method, the token of someone who may call it.</summary>
    private async Task<(TestSystem System, Func<MethodDescriptor, string> TokenFor)> CallersAsync()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (member, institute, service) = (
            await lab.AddAsync([.. lab.Accounts.Keys]),
            await lab.System.InstituteAsync(),
            lab.System.ServiceToken(lab.Lab)
        );
        return (lab.System, method => method.Access() switch
            {
                { Services: true } when method.Service.IsInternal() => service,
                { Roles: [Role.InstituteAdministrator] } => institute.Token!,
                _ => member.Client.Token!,
            });
    }
}
