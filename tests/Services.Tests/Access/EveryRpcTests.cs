using System.Net;
using System.Text.RegularExpressions;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Google.Api;
using Grpc.Core;

namespace Calibration.Services.Tests.Access;

/// <summary>The methods are found by reflection, so a new one is covered as soon as it is in a .proto file.</summary>
public sealed class EveryRpcTests(Systems systems)
{
    private static readonly string[] GatesReasons = ["NO_ROLE", "ROLE_NEEDED", "NOT_FOR_SERVICES"];

    [Fact]
    public void Each_says_who_may_call_it_and_only_those_who_work_may_write()
    {
        Assert.All(Rpc.All, method =>
            Assert.True(method.Access().CalculateSize() > 0, $"{method.FullName} has no (access) option.")
        );
        Assert.All(Rpc.All.Where(method => method.Service.IsInternal()), method =>
            Assert.False(method.Access().Anonymous, method.FullName)
        );

        var openWrites = Rpc
            .All.Where(Rpc.IsWrite)
            .Where(method =>
                method.Access() is var rule
                && (rule.Anonymous || Admits(rule, Role.Reader) || Admits(rule, Role.Auditor))
            );
        Assert.Equal(
            ["ChangePassword", "CreateKey", "RevokeKey", "SetUp"],
            openWrites.Select(method => method.Name).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task None_is_served_without_a_token_or_with_an_altered_one()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        using var rpc = new Rpc(lab.System);
        var (mine, theirs) = (lab.Reader.Client.Token!.Split('.'), lab.Administrator.Client.Token!.Split('.'));
        var faults = new List<string>();

        foreach (var method in Rpc.All.Where(method => !method.Access().Anonymous))
        {
            foreach (
                var (token, reason) in new[]
                {
                    (null, "TOKEN_MISSING"),
                    ($"{mine[0]}.{theirs[1]}.{mine[2]}", "TOKEN_INVALID"),
                }
            )
            {
                var outcomes = await Task.WhenAll(
                    rpc.Behind(method)
                        .Append(rpc.Nearest(method))
                        .Select(port => Rpc.CallAsync(port, token, method, Rpc.EmptyRequest(method)))
                );
                var served = outcomes
                    .Where(outcome => outcome.Code != StatusCode.Unimplemented)
                    .DefaultIfEmpty(outcomes[0]);
                faults.AddRange(
                    served
                        .Where(outcome => (outcome.Code, outcome.Reason) != (StatusCode.Unauthenticated, reason))
                        .Select(outcome => $"{method.FullName}: {outcome}")
                );
            }

            if (
                method.GetOptions().GetExtension(AnnotationsExtensions.Http) is { } route
                && rpc.Nearest(method) == rpc.Door
            )
            {
                var pattern = (string)
                    HttpRule.Descriptor.FindFieldByNumber((int)route.PatternCase).Accessor.GetValue(route);
                using var request = new HttpRequestMessage(
                    new(route.PatternCase.ToString().ToUpperInvariant()),
                    Regex.Replace(pattern, "{.*?}", "1")
                );
                using var response = await lab.System.Http.SendAsync(request);
                faults.AddRange(
                    response.StatusCode == HttpStatusCode.Unauthorized
                        ? []
                        : [$"{request.Method} {pattern}: {response.StatusCode}"]
                );
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task Each_refuses_every_wrong_role_and_admits_the_right_ones()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        using var rpc = new Rpc(lab.System);
        var callers = lab
            .Accounts.Select(each => new Someone(each.Key.ToString(), each.Value.Client.Token!, rule =>
                Admits(rule, each.Key)
            ))
            .Concat([
                new(
                    "a reader's key of someone with every role",
                    (await (await lab.AddAsync([.. lab.Accounts.Keys])).NewKeyAsync(Role.Reader)).Token,
                    rule => Admits(rule, Role.Reader)
                ),
                new("someone with no role", await OutsiderAsync(lab.System, administersInstitute: false), rule =>
                    rule.SignedIn
                ),
                new(
                    "the institute's administrator",
                    await OutsiderAsync(lab.System, administersInstitute: true),
                    rule => rule.SignedIn || rule.Roles.Contains(Role.InstituteAdministrator)
                ),
                new("a service", lab.System.ServiceToken(lab.Lab), rule => rule.Services),
            ]);

        var faults = await Task.WhenAll(
            callers.Select(async caller =>
            {
                var found = new List<string>();
                foreach (
                    var method in Rpc
                        .All.Where(method => !method.Access().Anonymous)
                        .OrderBy(method => method.Name == nameof(IdentityService.IdentityServiceClient.SignOut))
                )
                {
                    var admitted = caller.IsAdmitted(method.Access());
                    var outcome = await Rpc.CallAsync(
                        rpc.Nearest(method),
                        caller.Token,
                        method,
                        Rpc.EmptyRequest(method),
                        mayStayOpen: admitted
                    );
                    var refused = outcome.Code == StatusCode.PermissionDenied && GatesReasons.Contains(outcome.Reason);
                    if (
                        refused == admitted
                        || outcome.Code is StatusCode.Internal or StatusCode.Unknown or StatusCode.Unimplemented
                        || outcome.Reason.StartsWith("TOKEN_", StringComparison.Ordinal)
                    )
                    {
                        found.Add($"{method.FullName} as {caller.Name}: {outcome}");
                    }
                }

                return found;
            })
        );

        Assert.True(faults.All(found => found.Count == 0), string.Join('\n', faults.SelectMany(found => found)));
    }

    [Fact]
    public async Task The_front_door_has_no_way_to_an_internal_one()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();

        var outcomes = await Task.WhenAll(
            Rpc.All.Where(method => method.Service.IsInternal())
                .Select(method =>
                    Rpc.CallAsync(lab.System.Client, lab.System.ServiceToken(lab.Lab), method, Rpc.EmptyRequest(method))
                )
        );

        Assert.Equal([StatusCode.Unimplemented], outcomes.Select(outcome => outcome.Code).Distinct());
    }

    private static bool Admits(Contracts.V1.Access rule, Role role) =>
        rule.SignedIn || rule.AnyRole || rule.Roles.Contains(role);

    private static async Task<string> OutsiderAsync(TestSystem system, bool administersInstitute)
    {
        var (institute, password) = (await system.InstituteAsync(), StaffedLab.NewPassword());
        var person = await institute.Identity.CreatePersonAsync(
            new()
            {
                RequestId = Administering.NewId(),
                Login = TestLab.NewMark(),
                Name = "院办人员",
                Password = password,
                OwnPassword = true,
            }
        );
        await institute.Identity.SetInstituteAdministratorAsync(
            new()
            {
                RequestId = Administering.NewId(),
                PersonId = person.Id,
                InstituteAdministrator = administersInstitute,
            }
        );
        return (await institute.SignInAsync(person.Login, password)).Token!;
    }

    private sealed record Someone(string Name, string Token, Func<Contracts.V1.Access, bool> IsAdmitted);
}
