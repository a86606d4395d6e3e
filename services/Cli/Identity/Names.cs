using Calibration.Cli.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Identity;

/// <summary>Whole lists, and the ids of what a person calls by a login or a name.</summary>
internal static class Names
{
    public const int PageSize = 500;

    public static async Task<List<T>> AllAsync<T>(Func<string, Task<(IEnumerable<T> Page, string Next)>> read)
    {
        var all = new List<T>();
        var token = "";
        do
        {
            (var page, token) = await read(token);
            all.AddRange(page);
        } while (token.Length > 0);
        return all;
    }

    public static Task<List<Lab>> LabsAsync(this CalibrationClient client) =>
        AllAsync<Lab>(async token =>
        {
            var page = await client.Identity.ListLabsAsync(new() { PageSize = PageSize, PageToken = token });
            return (page.Labs, page.NextPageToken);
        });

    public static Task<List<Person>> PeopleAsync(this CalibrationClient client, string query) =>
        AllAsync<Person>(async token =>
        {
            var page = await client.Identity.ListPeopleAsync(
                new()
                {
                    Query = query,
                    PageSize = PageSize,
                    PageToken = token,
                }
            );
            return (page.People, page.NextPageToken);
        });

    public static Task<List<Member>> MembersAsync(this CalibrationClient client, string query, bool includeFormer) =>
        AllAsync<Member>(async token =>
        {
            var page = await client.Identity.ListMembersAsync(
                new()
                {
                    Query = query,
                    IncludeFormer = includeFormer,
                    PageSize = PageSize,
                    PageToken = token,
                }
            );
            return (page.Members, page.NextPageToken);
        });

    public static async Task<string> PersonIdAsync(this CalibrationClient client, string login) =>
        (await client.PeopleAsync("")).Find(person => IsOneOf(login, person.Login, person.Id))?.Id
        ?? throw Connection.Refusal("identity.no_person", login);

    public static async Task<string> MemberIdAsync(this CalibrationClient client, string login) =>
        (await client.MembersAsync("", includeFormer: true))
            .Find(member => IsOneOf(login, member.Login, member.PersonId))
            ?.PersonId
        ?? throw Connection.Refusal("identity.no_member", login);

    public static string IdOf(this IList<Lab> labs, string name) =>
        labs.FirstOrDefault(lab => IsOneOf(name, lab.Name, lab.Id))?.Id
        ?? throw Connection.Refusal("identity.no_lab", name, string.Join(", ", labs.Select(lab => lab.Name)));

    private static bool IsOneOf(string typed, params string[] names) =>
        names.Contains(typed.Trim(), StringComparer.OrdinalIgnoreCase);
}
