using Calibration.Cli.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Identity;

/// <summary>Whole lists, and the ids of what a person calls by a login or a name.</summary>
internal static class IdentityLookups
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
        IdOf(login, (await client.PeopleAsync("")).Select(person => (person.Login, person.Id)), "identity.no_person");

    public static async Task<string> MemberIdAsync(this CalibrationClient client, string login)
    {
        var members = await client.MembersAsync("", includeFormer: true);
        return IdOf(login, members.Select(member => (member.Login, member.PersonId)), "identity.no_member");
    }

    public static string IdOf(this IList<Lab> labs, string name) =>
        IdOf(name, labs.Select(lab => (lab.Name, lab.Id)), "identity.no_lab");

    private static string IdOf(string typed, IEnumerable<(string Name, string Id)> known, string refusalKey)
    {
        var (_, id) = known.FirstOrDefault(each => IsTyped(each.Name) || IsTyped(each.Id));
        if (id is null)
        {
            throw Connection.Refusal(refusalKey, typed, string.Join(", ", known.Select(each => each.Name)));
        }

        return id;

        bool IsTyped(string text) => text.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase);
    }
}
